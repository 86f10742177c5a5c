package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** log psi = sum over i > j of W_ij s_i s_j + sum of a_i s_i: O(1) a ratio and O(n) a flip. */
public final class Jastrow extends ClosedFormState {
  private final ComplexArray couplings;

  /** Entry k of table 2i + b is exp(4 W_ik s_i), with s_i given by the bit b. */
  private final ComplexArray[] tables;

  /** Takes W as a full symmetric matrix, row by row, with zeros on its diagonal. */
  public Jastrow(ComplexArray couplings, ComplexArray field) {
    super(field);
    this.couplings = couplings;
    tables = exponentials(couplings, sites, 4, couplings.isComplex());
  }

  @Override
  void addLog(byte[] bits, MutableComplex result) {
    for (int i = 0; i < sites; i++) {
      for (int j = 0; j < i; j++) {
        result.add(couplings, i * sites + j, 1 - 2 * (bits[i] ^ bits[j]));
      }
    }
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return forBonds(bonds).map(tables -> tables);
  }

  /** The same factor on more sites, which it does not depend on. */
  public Jastrow extendedTo(int all) {
    ComplexArray wider = ComplexArray.zeros(all * all, couplings.isComplex());
    ComplexArray fields = ComplexArray.zeros(all, true);
    IntStream.range(0, sites * sites)
        .forEach(
            at -> wider.set(at / sites * all + at % sites, couplings.re[at], couplings.im(at)));
    IntStream.range(0, sites).forEach(site -> fields.set(site, field.re[site], field.im(site)));
    return new Jastrow(wider, fields);
  }

  /** W, if every ratio is real. */
  Optional<double[]> realCouplings() {
    return signs().filter(signs -> !couplings.isComplex()).map(signs -> couplings.re);
  }

  Optional<JastrowOnBonds> forBonds(Bonds bonds) {
    Slots slots = new Slots(bonds, sites);
    return signs()
        .filter(
            signs ->
                !couplings.isComplex()
                    && (long) sites * slots.count() <= JastrowOnBonds.LARGEST_TABLE)
        .map(signs -> new JastrowOnBonds(couplings.re, field.re, signs, slots));
  }

  @Override
  public boolean hasNodes() {
    return false;
  }

  @Override
  CachedWalker walk(byte[] bits) {
    return new Walk(bits);
  }

  private final class Walk extends CachedWalker {
    /** For each bit b, the ratio for flipping a site k that has it: exp(-2 s_k sum of W_ki s_i). */
    private final List<ComplexArray> single =
        List.of(
            ComplexArray.zeros(sites, couplings.isComplex()),
            ComplexArray.zeros(sites, couplings.isComplex()));

    Walk(byte[] bits) {
      super(bits);
    }

    @Override
    List<ComplexArray> caches() {
      return single;
    }

    @Override
    void refresh() {
      MutableComplex sum = new MutableComplex();
      for (int k = 0; k < sites; k++) {
        sum.set(0, 0);
        for (int i = 0; i < sites; i++) {
          sum.add(couplings, k * sites + i, 2 - 4 * bits[i]);
        }
        single.get(0).setExp(k, -sum.re, -sum.im);
        single.get(1).setExp(k, sum.re, sum.im);
      }
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      setFieldRatio(bits, flips, result);
      for (int k = 0; k < flips.count(); k++) {
        int site = flips.site(k);
        result.multiply(single.get(bits[site]), site);
        for (int m = 0; m < k; m++) {
          result.multiply(tables[2 * flips.site(m) + (bits[site] ^ bits[flips.site(m)])], site);
        }
      }
    }

    @Override
    void update(Flips flips) {
      for (int k = 0; k < flips.count(); k++) {
        for (int bit = 0; bit < 2; bit++) {
          single
              .get(bit)
              .setProduct(single.get(bit), tables[2 * flips.site(k) + (bit ^ bits[flips.site(k)])]);
        }
      }
    }
  }
}
