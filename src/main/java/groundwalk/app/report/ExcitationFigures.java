package groundwalk.app.report;

import groundwalk.app.study.Findings.ExcitationRow;
import groundwalk.core.Numbers;
import java.util.List;
import java.util.Objects;

/** The singlet and triplet gaps as people read them. */
public final class ExcitationFigures {
  public static final String CAVEAT =
      "Without --state exact, each gap leads to the lowest level of another of these sectors, so a model without spatial symmetry has only one. The spin flip tells only even from odd total spin, so in an ordered magnet a singlet may be a state of spin 2.";

  /** The ground state itself may be among the sectors that are missing. */
  public static final String UNFINISHED = "The gaps are given once every sector has finished.";

  private ExcitationFigures() {}

  public static Grid grid(List<ExcitationRow> gaps) {
    return new Grid(
            List.of("sites", "cells", "coupling", "kind", "gap", "bias", "from", "to", "warning"),
            gaps.stream()
                .map(
                    row ->
                        List.of(
                            "" + row.sites(),
                            Objects.toString(row.cells(), ""),
                            row.coupling() == null
                                ? ""
                                : row.coupling() + " = " + Numbers.round(row.couplingValue(), 10),
                            row.kind(),
                            Numbers.withError(row.gap(), row.error()),
                            Numbers.round(row.bias(), 1),
                            Objects.toString(row.groundSector(), ""),
                            Objects.toString(row.sector(), ""),
                            row.warning() == null ? "" : "yes"))
                .toList())
        .compact();
  }

  public static List<String> warnings(List<ExcitationRow> gaps) {
    return gaps.stream().map(ExcitationRow::warning).filter(Objects::nonNull).distinct().toList();
  }

  /** Against the coupling in a sweep of one, and else against the inverse size. */
  static Figure of(List<ExcitationRow> gaps) {
    String coupling = gaps.get(0).coupling();
    return new Figure(
            "excitations",
            "The singlet and triplet gaps",
            Objects.requireNonNullElse(coupling, "1 / sites"),
            "gap")
        .addGroups(
            gaps,
            row -> row.kind() + (coupling == null ? "" : ", " + row.sites() + " sites"),
            Figure.Style.JOINED,
            row ->
                new Figure.ParameterPoint(
                    coupling == null ? 1.0 / row.sites() : row.couplingValue(),
                    row.gap(),
                    row.error()));
  }
}
