package groundwalk.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** Measures the tables of docs/performance.md, and writes each there as soon as it is whole. */
public final class Bench {
  private record Section(String name, boolean byDefault, BiConsumer<Rig, MarkdownTable> measure) {}

  private static final List<Section> SECTIONS =
      List.of(
          new Section("start-up", true, WholeJobs::startUp),
          new Section("efficiency", true, Ring::efficiency),
          new Section("control-variates", true, Ring::controlVariates),
          new Section("speed", true, Ring::jumps),
          new Section("project", true, Lattices::project),
          new Section("lattice-speed", true, Lattices::speed),
          new Section("step", true, Lattices::step),
          new Section("second-order", true, LanczosSteps::speed),
          new Section("networks", true, Networks::speed),
          new Section("cores", true, WholeJobs::cores),
          new Section("checkpoints", true, WholeJobs::checkpoints),
          new Section("large-ring", false, Ring::large),
          new Section("metropolis", false, Ring::metropolis),
          new Section("processors", false, Processors::kernels),
          new Section("optimise", false, Lattices::optimise),
          new Section("project-more", false, Lattices::projectMore),
          new Section("lanczos", false, LanczosSteps::energies),
          new Section("confirmations", false, LanczosSteps::confirmations),
          new Section("long-lanczos", false, LanczosSteps::longRun),
          new Section("islands", false, LargeJobs::islands),
          new Section("large-projection", false, LargeJobs::projection),
          new Section("large-steps", false, LargeJobs::steps),
          new Section("scaling", false, Scaling::rounds),
          new Section("projector-speed", false, Lattices::projectorSpeed),
          new Section("scale", false, WholeJobs::scale));

  private Bench() {}

  /** Takes the checkout's folder, and then the arguments of scripts/bench. */
  public static void main(String[] arguments) throws IOException {
    List<String> words = List.of(arguments).subList(1, arguments.length);
    boolean succeeded;
    try (Rig rig = new Rig(Path.of(arguments[0]))) {
      succeeded =
          words.indexOf("against") == 0
              ? Against.compare(rig, words.subList(1, words.size()))
              : measure(rig, words);
    }
    System.exit(succeeded ? 0 : 1);
  }

  /** Takes sections, each perhaps with a colon and a part of the names of the rows to measure. */
  private static boolean measure(Rig rig, List<String> arguments) throws IOException {
    Map<String, String> rows =
        arguments.stream()
            .collect(
                Collectors.toMap(
                    word -> StringUtils.substringBefore(word, ":"),
                    word -> StringUtils.substringAfter(word, ":"),
                    (first, last) -> last));
    Set<String> wanted = rows.keySet();
    List<String> names = SECTIONS.stream().map(Section::name).toList();
    if (!names.containsAll(wanted)) {
      System.err.println("error: choose from against, jmh, " + String.join(", ", names));
      return false;
    }
    PerformancePage page = new PerformancePage(rig.root.resolve("docs/performance.md"), names);
    String machine = Machine.description(rig);
    for (Map.Entry<String, String> part : rows.entrySet()) {
      String earlier = page.read(part.getKey());
      if (!part.getValue().isEmpty() && earlier.contains("|") && !earlier.contains(machine)) {
        System.err.println(
            "error: the other rows of "
                + part.getKey()
                + " come from another machine; measure them all, or delete them first");
        return false;
      }
    }
    List<String> failed = new ArrayList<>();
    for (Section section : SECTIONS) {
      if (wanted.isEmpty() ? section.byDefault : wanted.contains(section.name)) {
        System.out.println("\n## " + section.name);
        long began = System.nanoTime();
        try {
          MarkdownTable table =
              new MarkdownTable(rows.getOrDefault(section.name, ""), page.read(section.name));
          section.measure.accept(rig, table);
          page.write(section.name, table.text(), machine);
        } catch (RuntimeException e) {
          e.printStackTrace();
          failed.add(section.name);
        }
        System.out.printf("(%.0f s)%n", (System.nanoTime() - began) / 1e9);
      }
    }
    if (!failed.isEmpty()) {
      System.err.println("error: no new table for " + String.join(", ", failed));
    }
    return failed.isEmpty();
  }
}
