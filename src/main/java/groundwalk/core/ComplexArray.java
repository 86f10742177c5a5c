package groundwalk.core;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Complex numbers as two arrays, so that loops over them vectorise; real ones have only the first.
 */
public final class ComplexArray implements Serializable {
  public final double[] re;
  public final double @Nullable [] im;

  public ComplexArray(double[] re, double @Nullable [] im) {
    this.re = re;
    this.im = im;
  }

  public static ComplexArray zeros(int length, boolean complex) {
    return new ComplexArray(new double[length], complex ? new double[length] : null);
  }

  public int length() {
    return re.length;
  }

  public boolean isComplex() {
    return im != null;
  }

  public double im(int index) {
    return im == null ? 0 : im[index];
  }

  public double norm(int index) {
    return re[index] * re[index] + im(index) * im(index);
  }

  public double modulus(int index) {
    return im(index) == 0 ? Math.abs(re[index]) : Math.sqrt(norm(index));
  }

  /** The real part of the product of another array's entry with the conjugate of one of these. */
  public double overlap(int index, ComplexArray other, int otherIndex) {
    return re[index] * other.re[otherIndex] + im(index) * other.im(otherIndex);
  }

  /** A real array drops the imaginary part. */
  public void set(int index, double realPart, double imaginaryPart) {
    re[index] = realPart;
    if (im != null) {
      im[index] = imaginaryPart;
    }
  }

  /** Sets an entry to exp(log + i phase). */
  public void setExp(int index, double log, double phase) {
    double modulus = StrictMath.exp(log);
    set(
        index,
        phase == 0 ? modulus : modulus * StrictMath.cos(phase),
        phase == 0 ? 0 : modulus * StrictMath.sin(phase));
  }

  /** Sets every entry to the product of a's and b's. */
  public void setProduct(ComplexArray a, ComplexArray b) {
    double[] aIm = a.im;
    double[] bIm = b.im;
    if (im == null || aIm == null || bIm == null) {
      for (int k = 0; k < re.length; k++) {
        re[k] = a.re[k] * b.re[k];
      }
      return;
    }
    for (int k = 0; k < re.length; k++) {
      double real = a.re[k] * b.re[k] - aIm[k] * bIm[k];
      im[k] = a.re[k] * bIm[k] + aIm[k] * b.re[k];
      re[k] = real;
    }
  }

  public void setQuotient(int index, double topRe, double topIm, double bottomRe, double bottomIm) {
    double norm = bottomRe * bottomRe + bottomIm * bottomIm;
    set(
        index,
        (topRe * bottomRe + topIm * bottomIm) / norm,
        (topIm * bottomRe - topRe * bottomIm) / norm);
  }

  public void copyFrom(ComplexArray other) {
    System.arraycopy(other.re, 0, re, 0, re.length);
    if (im != null && other.im != null) {
      System.arraycopy(other.im, 0, im, 0, im.length);
    }
  }

  public void scale(double factor) {
    for (int k = 0; k < re.length; k++) {
      set(k, factor * re[k], factor * im(k));
    }
  }

  public void save(Packer out) {
    out.putDoubles(re).putDoubles(im == null ? new double[0] : im);
  }

  public void restore(Unpacker in) {
    in.getDoubles(re);
    in.getDoubles(im == null ? new double[0] : im);
  }

  /** The exponentials of these logs, over that of the largest. */
  public ComplexArray exponentials() {
    double largest = Arrays.stream(re).max().orElseThrow();
    ComplexArray result = zeros(length(), isComplex());
    for (int k = 0; k < re.length; k++) {
      result.setExp(k, re[k] - largest, im(k));
    }
    return result;
  }
}
