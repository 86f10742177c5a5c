package groundwalk.physics.operator;

/** The distinct sites in which two basis states differ. Mutable, so that loops allocate nothing. */
public final class Flips {
  private final int[] sites;
  private int count;

  public Flips(int systemSize) {
    sites = new int[Math.max(2, systemSize)];
  }

  public int count() {
    return count;
  }

  public int site(int index) {
    return sites[index];
  }

  public void clear() {
    count = 0;
  }

  public void add(int site) {
    sites[count++] = site;
  }

  public Flips setPair(int first, int second) {
    sites[0] = first;
    sites[1] = second;
    count = 2;
    return this;
  }

  public Flips set(int[] source, int from, int to) {
    count = to - from;
    for (int k = 0; k < count; k++) {
      sites[k] = source[from + k];
    }
    return this;
  }

  /** For systems of up to 30 sites. */
  public int mask() {
    int mask = 0;
    for (int k = 0; k < count; k++) {
      mask |= 1 << sites[k];
    }
    return mask;
  }

  public Flips setDifference(byte[] from, byte[] to) {
    clear();
    for (int site = 0; site < from.length; site++) {
      if (from[site] != to[site]) {
        add(site);
      }
    }
    return this;
  }

  /** By how much flipping changes the number of ones. */
  public int weightChange(byte[] bits) {
    int change = 0;
    for (int k = 0; k < count; k++) {
      change += 1 - 2 * bits[sites[k]];
    }
    return change;
  }

  public void applyTo(byte[] bits) {
    for (int k = 0; k < count; k++) {
      bits[sites[k]] ^= 1;
    }
  }
}
