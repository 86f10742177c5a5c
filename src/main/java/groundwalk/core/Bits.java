package groundwalk.core;

import java.util.BitSet;
import java.util.Optional;

/** Basis states: one byte a site, 0 for Z = +1 and 1 for Z = -1. */
public final class Bits {
  private Bits() {}

  /** Site 0 comes first. */
  public static String format(byte[] bits) {
    StringBuilder text = new StringBuilder(bits.length);
    for (byte bit : bits) {
      text.append(bit == 0 ? '0' : '1');
    }
    return text.toString();
  }

  public static byte[] parse(String text) {
    byte[] bits = new byte[text.length()];
    for (int site = 0; site < bits.length; site++) {
      bits[site] = (byte) (text.charAt(site) - '0');
    }
    return bits;
  }

  /** Site k is bit k of the index. */
  public static byte[] ofIndex(long index, int sites) {
    byte[] bits = new byte[sites];
    for (int site = 0; site < sites; site++) {
      bits[site] = (byte) ((index >> site) & 1);
    }
    return bits;
  }

  public static int index(byte[] bits) {
    int index = 0;
    for (int site = 0; site < bits.length; site++) {
      index |= bits[site] << site;
    }
    return index;
  }

  public static int weight(byte[] bits) {
    int weight = 0;
    for (byte bit : bits) {
      weight += bit;
    }
    return weight;
  }

  public static BitSet ones(byte[] bits) {
    BitSet ones = new BitSet(bits.length);
    for (int site = 0; site < bits.length; site++) {
      if (bits[site] == 1) {
        ones.set(site);
      }
    }
    return ones;
  }

  public static double overlap(BitSet ones, double[] pattern) {
    double sum = 0;
    for (int site = ones.nextSetBit(0); site >= 0; site = ones.nextSetBit(site + 1)) {
      sum += pattern[site];
    }
    return sum;
  }

  /** With every bit flipped. */
  public static byte[] mirrored(byte[] bits) {
    byte[] mirrored = new byte[bits.length];
    for (int site = 0; site < bits.length; site++) {
      mirrored[site] = (byte) (bits[site] ^ 1);
    }
    return mirrored;
  }

  /** 0101... */
  public static byte[] neel(int sites) {
    byte[] bits = new byte[sites];
    for (int site = 1; site < sites; site += 2) {
      bits[site] = 1;
    }
    return bits;
  }

  public static Optional<String> objectionToWeight(byte[] bits, int needed) {
    return weight(bits) == needed
        ? Optional.empty()
        : Optional.of(
            "its weight is " + weight(bits) + ", and the state needs " + needed + " ones");
  }

  public static byte[] random(int sites, RandomStream random) {
    byte[] bits = new byte[sites];
    for (int site = 0; site < sites; site++) {
      bits[site] = (byte) random.below(2);
    }
    return bits;
  }

  /** Uniform among the strings with {@code weight} ones. */
  public static byte[] random(int sites, int weight, RandomStream random) {
    byte[] bits = new byte[sites];
    int missing = weight;
    for (int site = 0; site < sites; site++) {
      if (random.below(sites - site) < missing) {
        bits[site] = 1;
        missing--;
      }
    }
    return bits;
  }

  /** A 1 wherever the value is negative, as it is for Z. */
  public static byte[] ofSigns(double[] values) {
    byte[] bits = new byte[values.length];
    for (int site = 0; site < bits.length; site++) {
      bits[site] = (byte) (values[site] < 0 ? 1 : 0);
    }
    return bits;
  }

  public static byte[] of(BitSet ones, int sites) {
    byte[] bits = new byte[sites];
    ones.stream().forEach(site -> bits[site] = 1);
    return bits;
  }

  /** Eight sites to a byte, site 0 in the lowest bit. */
  public static byte[] pack(byte[] bits) {
    byte[] packed = new byte[(bits.length + 7) / 8];
    for (int site = 0; site < bits.length; site++) {
      packed[site / 8] |= (byte) (bits[site] << (site % 8));
    }
    return packed;
  }

  public static byte[] unpack(byte[] packed, int sites) {
    byte[] bits = new byte[sites];
    for (int site = 0; site < sites; site++) {
      bits[site] = (byte) ((packed[site / 8] >> (site % 8)) & 1);
    }
    return bits;
  }
}
