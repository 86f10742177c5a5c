package groundwalk.physics.state;

import groundwalk.Wavefunction;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A user's {@link Wavefunction}. It carries its jar along, so executors need no files. */
public final class UserState implements State {
  private static final int TRIES = 20_000;

  private final int sites;
  private final String className;
  private final byte @Nullable [] jar;
  private transient @Nullable Class<? extends Wavefunction> type;
  private transient @Nullable Wavefunction shared;

  /** Without a jar, the class comes from the application's class path. */
  public UserState(int sites, String className, byte @Nullable [] jar) {
    this.sites = sites;
    this.className = className;
    this.jar = jar;
  }

  private synchronized Wavefunction instantiate() {
    try {
      if (type == null) {
        type = Class.forName(className, true, loader()).asSubclass(Wavefunction.class);
      }
      try {
        return type.getConstructor(int.class).newInstance(sites);
      } catch (NoSuchMethodException e) {
        return type.getConstructor().newInstance();
      }
    } catch (ClassNotFoundException e) {
      throw refusal("was not found; check --state-class, and give its jar as --state");
    } catch (InvocationTargetException e) {
      throw refusal("failed in its constructor with " + e.getCause() + "; correct the class");
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw refusal(
          "cannot be used ("
              + e
              + "); it must be public, implement groundwalk.Wavefunction, and have a public constructor that takes an int or nothing");
    }
  }

  private ClassLoader loader() {
    if (jar == null) {
      return Thread.currentThread().getContextClassLoader();
    }
    try {
      Path copy = Files.write(Files.createTempFile("groundwalk-state", ".jar"), jar);
      copy.toFile().deleteOnExit();
      return new URLClassLoader(
          new URL[] {copy.toUri().toURL()}, Wavefunction.class.getClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BadInputException refusal(String problem) {
    return new BadInputException("the class " + BadInputException.quote(className) + " " + problem);
  }

  /** Hands over copies, so that the user's code cannot move the chain. */
  private void evaluate(Wavefunction psi, byte[] bits, MutableComplex result) {
    try {
      double log = psi.logModulus(bits.clone());
      result.set(log, log == Double.NEGATIVE_INFINITY ? 0 : psi.phase(bits.clone()));
    } catch (RuntimeException | LinkageError e) {
      throw refusal(
          "threw "
              + e
              + " at "
              + BadInputException.quote(Bits.format(bits))
              + "; correct the class");
    }
    if (!(result.re < Double.POSITIVE_INFINITY) || !Double.isFinite(result.im)) {
      throw refusal(
          "gave NaN or infinity at "
              + BadInputException.quote(Bits.format(bits))
              + "; correct the class");
    }
  }

  @Override
  public int sites() {
    return sites;
  }

  @Override
  public synchronized void logAmplitude(byte[] bits, MutableComplex result) {
    if (shared == null) {
      shared = instantiate();
    }
    evaluate(shared, bits, result);
  }

  /** Guesses among all strings first, then in every sector in turn. */
  @Override
  public byte[] randomStart(RandomStream random) {
    Wavefunction psi = instantiate();
    MutableComplex log = new MutableComplex();
    for (int attempt = 0; attempt < TRIES; attempt++) {
      byte[] bits =
          attempt < 100
              ? Bits.random(sites, random)
              : Bits.random(sites, random.below(sites + 1), random);
      psi.chooseStart(bits, random::word);
      evaluate(psi, bits, log);
      if (log.re > Double.NEGATIVE_INFINITY) {
        return bits;
      }
    }
    throw refusal("is zero at " + TRIES + " random starts; override chooseStart");
  }

  /** A guess, as for a formula with a term for each pair of sites. */
  @Override
  public double ratioNanoseconds() {
    return 100 + (double) sites * sites;
  }

  @Override
  public Walker walker(byte[] start) {
    Wavefunction psi = instantiate();
    byte[] bits = start.clone();
    MutableComplex here = new MutableComplex();
    evaluate(psi, bits, here);
    return new Walker() {
      @Override
      public byte[] bits() {
        return bits;
      }

      @Override
      public void ratio(Flips flips, MutableComplex result) {
        flips.applyTo(bits);
        evaluate(psi, bits, result);
        flips.applyTo(bits);
        result.setExp(result.re - here.re, result.im - here.im);
      }

      @Override
      public void move(Flips flips) {
        flips.applyTo(bits);
        evaluate(psi, bits, here);
      }
    };
  }
}
