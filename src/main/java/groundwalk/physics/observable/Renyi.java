package groundwalk.physics.observable;

import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The second Renyi entropy of a region: minus the log of its purity. */
record Renyi(String name, BitSet region) implements Observable {
  /** In the ground state of a ring, a cut beyond the middle repeats one before it. */
  static final Family FIRST_SITES =
      new Family(
          "renyi2(?::(?:all|(\\d{1,9})))?",
          List.of("renyi2:1", "renyi2:all"),
          (name, model) ->
              (name.group(1) == null
                      ? IntStream.rangeClosed(
                          1,
                          model.known().isGroundState() && model.isRing()
                              ? model.sites() / 2
                              : model.sites() - 1)
                      : IntStream.of(Integer.parseInt(name.group(1)))
                          .filter(cut -> cut >= 1 && cut < model.sites()))
                  .<Observable>mapToObj(Renyi::ofFirst)
                  .toList());

  static final Family LISTED_SITES =
      new Family(
          "renyi2:(?:\\[[\\d,;+ ]*\\d[, ]*]|\\d[\\d+ ]*\\d)",
          List.of("renyi2:[0,2,5]"),
          (name, model) -> listed(name.group(), model.sites()));

  static Renyi ofFirst(int sites) {
    BitSet region = new BitSet();
    region.set(0, sites);
    return new Renyi("renyi2:" + sites, region);
  }

  private static List<Observable> listed(String name, int sites) {
    BitSet region = new BitSet();
    for (MatchResult number :
        Pattern.compile("\\d+").matcher(name.substring("renyi2".length())).results().toList()) {
      if (Double.parseDouble(number.group()) >= sites) {
        return List.of();
      }
      region.set(Integer.parseInt(number.group()));
    }
    return List.of(new Renyi(name, region));
  }

  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return region.cardinality() * Math.log(2);
  }

  @Override
  public List<Estimator> parts() {
    return List.of(new Swap(region));
  }

  @Override
  public double combine(double[] means) {
    return 0.0 - Math.log(means[0]);
  }
}
