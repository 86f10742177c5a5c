package groundwalk.app.catalogue;

import groundwalk.core.Inputs;
import groundwalk.core.Names;
import groundwalk.core.Typography;
import groundwalk.io.LatticeFile;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.lattice.UnitCell;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys that name a lattice, and the lattices that they give. */
public final class LatticeKeys {
  private static final int MAX_SITES = 4096;

  static final KeyList KEYS = new KeyList();
  public static final Key LATTICE =
      KEYS.declare(
          Key.Kind.NAMES_OR_FILES,
          "lattice",
          "NAME",
          null,
          "The file of a unit cell, or one of " + String.join(", ", LatticeFile.BUILT_IN) + ".");
  public static final Key CELLS =
      KEYS.declare(
          Key.Kind.VECTORS,
          "cells",
          "10x10",
          null,
          "Unit cells along each axis, a tilted cluster's vectors as in 3x1/-1x3, or a list of such sizes.");
  public static final Key BOUNDARY =
      KEYS.declare(
          "boundary",
          "KIND",
          null,
          "periodic (the default) or open, or one of these for each axis.");

  private enum Boundary {
    PERIODIC,
    OPEN
  }

  private LatticeKeys() {}

  public static boolean areGiven(Settings settings) {
    return settings.has(LATTICE);
  }

  /** Smallest first. */
  public static List<Lattice> lattices(Settings settings, Inputs inputs) {
    String name = settings.text(LATTICE);
    UnitCell unit =
        Key.isFile(name)
            ? LatticeFile.read(inputs.open(name))
            : LatticeFile.builtIn(Names.parse(LatticeFile.BUILT_IN, LATTICE.name(), name));
    List<Boolean> periodic = boundaries(settings, unit.dimension());
    Key key =
        unit.dimension() == 1
                && unit.basis() == 1
                && !settings.has(CELLS)
                && settings.has(Keys.SITES)
            ? Keys.SITES
            : CELLS;
    Map<String, Lattice> lattices = new LinkedHashMap<>();
    for (String item : sizes(settings, key)) {
      for (int[][] vectors : vectors(settings, key, item, unit.dimension())) {
        long cells = Supercell.volume(vectors);
        if (cells == 0 && item.contains("/")) {
          throw Settings.refusal(
              key,
              item,
              "vectors that are independent, since this supercell is singular and holds no cell");
        }
        if (cells * unit.basis() < 2 || cells * unit.basis() > MAX_SITES) {
          throw Settings.refusal(key, item, "2 to " + MAX_SITES + " sites");
        }
        Supercell supercell = new Supercell(vectors, periodic);
        lattices.put(supercell.toString(), new Lattice(unit, supercell));
      }
    }
    return lattices.values().stream().sorted(Comparator.comparingInt(Lattice::sites)).toList();
  }

  private static List<Boolean> boundaries(Settings settings, int dimension) {
    List<Boolean> given =
        Stream.of(settings.withDefault(BOUNDARY, "periodic").text(BOUNDARY).split("[,;]", -1))
            .map(
                word ->
                    Names.parse(List.of(Boundary.values()), BOUNDARY.name(), word)
                        == Boundary.PERIODIC)
            .toList();
    if (given.size() != 1 && given.size() != dimension) {
      throw settings.refusal(
          BOUNDARY,
          "one word"
              + (dimension > 1
                  ? ", or one for each of the lattice's " + dimension + " axes"
                  : ", since this lattice has one axis"));
    }
    return given.size() == 1 ? Collections.nCopies(dimension, given.get(0)) : given;
  }

  /** Vectors in brackets, as in [[3,1],[-1,3]] or (3,1)(-1,3), are one size. */
  private static List<String> sizes(Settings settings, Key key) {
    String text = Typography.plain(settings.text(key)).replace(" ", "");
    return text.matches("[\\[(].*[\\])],?[\\[(].*[\\])]")
        ? List.of(
            text.replaceAll("[\\])],?[\\[(]", "/").replaceAll("[\\[\\]()]", "").replace(',', 'x'))
        : settings.with(key, text).list(key);
  }

  private static List<int[][]> vectors(Settings settings, Key key, String item, int dimension) {
    if (item.matches("\\d{1,4}(\\.\\.\\d{1,4}(:\\d+)?)?")) {
      return settings.with(key, item).sizes(key).stream()
          .map(
              side -> Supercell.diagonal(IntStream.range(0, dimension).map(axis -> side).toArray()))
          .toList();
    }
    int[][] rows =
        !item.matches("-?\\d{1,4}([xX×/]-?\\d{1,4}){0,8}")
            ? new int[0][]
            : Stream.of(item.split("/", -1))
                .map(row -> Stream.of(row.split("[xX×]", -1)).mapToInt(Integer::parseInt).toArray())
                .toArray(int[][]::new);
    // A chain may be given as one row of a plane.
    if (rows.length == 1
        && !item.contains("-")
        && rows[0].length >= dimension
        && IntStream.of(rows[0]).skip(dimension).allMatch(side -> side == 1)) {
      return List.<int[][]>of(Supercell.diagonal(Arrays.copyOf(rows[0], dimension)));
    }
    if (dimension > 1
        && rows.length == dimension
        && Stream.of(rows).allMatch(row -> row.length == dimension)) {
      return List.<int[][]>of(rows);
    }
    throw Settings.refusal(
        key,
        item,
        List.of(
                "the cells along its one axis, as in 10",
                "columns and rows, as in 10x10, or two vectors, as in 3x1/-1x3",
                "three extents, as in 4x4x4, or three vectors, as in 1x1x0/1x0x1/0x1x1")
            .get(dimension - 1));
  }

  /** The side of a square or a cube with as many cells as this name of a size gives. */
  public static double side(String cells) {
    int[][] rows =
        Stream.of(cells.split("/", -1))
            .map(row -> Stream.of(row.split("x", -1)).mapToInt(Integer::parseInt).toArray())
            .toArray(int[][]::new);
    return Math.pow(
        (double) Supercell.volume(rows.length == 1 ? Supercell.diagonal(rows[0]) : rows),
        1.0 / rows[0].length);
  }
}
