package groundwalk.app.report;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Location;
import java.awt.AWTError;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One offline HTML file, with its figures also saved beside it. All text is escaped here. */
final class Page {
  private static final int MOST_ROWS = 500;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; margin: 1rem 2vw 2rem;
        display: grid; grid-template-columns: repeat(auto-fill, minmax(min(32rem, 100%), 1fr)); column-gap: 1.5rem }
      body > * { grid-column: 1 / -1; min-width: 0; margin: .5rem 0 }
      body > .panel { grid-column: auto; align-self: end }
      h2 { margin: 1.2rem 0 .5rem; border-bottom: 1px solid #ccc }
      figure { margin: 0 }
      svg { width: 100%; height: auto }
      figcaption { font-size: .85rem; text-align: right; padding-right: 1rem }
      .table { overflow: auto; max-height: 48rem }
      table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .2rem .8rem; text-align: left; border-bottom: 1px solid #e4e4e4 }
      dl { display: grid; grid-template-columns: max-content auto; gap: 0 1rem; font-size: .85rem }
      dt { font-weight: 600 } dd { margin: 0 }
      pre { background: #f4f4f4; padding: .8rem; white-space: pre-wrap; overflow-wrap: anywhere }
      .warning { border-left: .3rem solid #d55e00; background: #fdf1e7; padding: .5rem .8rem }
      </style>
      """;

  private final Location folder;
  private final StringBuilder html = new StringBuilder(HEAD);
  private @Nullable String trouble;

  Page(Location folder, String title) {
    this.folder = folder;
    element("title", title);
    html.append("</head><body>\n");
    element("h1", title);
  }

  Page element(String tag, String text) {
    html.append("<%s>%s</%s>\n".formatted(tag, escapeHtml4(text), tag));
    return this;
  }

  void warning(String text) {
    html.append("<p class=\"warning\">").append(escapeHtml4(text)).append("</p>\n");
  }

  void table(Grid grid) {
    html.append("<div class=\"table\"><table>\n");
    row("th", grid.header());
    grid.rows().stream().limit(MOST_ROWS).forEach(cells -> row("td", cells));
    html.append("</table></div>\n");
    if (grid.rows().size() > MOST_ROWS) {
      element("p", "The stored table has " + (grid.rows().size() - MOST_ROWS) + " more rows.");
    }
  }

  /** A line for each column. */
  void legend(List<String> columns, UnaryOperator<String> meaning) {
    html.append("<dl>\n");
    columns.forEach(column -> element("dt", column).element("dd", meaning.apply(column)));
    html.append("</dl>\n");
  }

  private void row(String tag, List<String> cells) {
    html.append("<tr>");
    cells.forEach(cell -> element(tag, cell));
    html.append("</tr>\n");
  }

  /**
   * A heading with those of its figures that are worth drawing, if any are. The figures of all
   * sections flow through the same columns, so a short section leaves no gap.
   */
  void section(String heading, List<Figure> figures) {
    List<Figure> drawn = figures.stream().filter(Figure::isWorthDrawing).toList();
    for (int k = 0; k < drawn.size() && trouble == null; k++) {
      html.append("<div class=\"panel\">");
      if (k == 0) {
        element("h2", heading);
      }
      figure(drawn.get(k));
      html.append("</div>\n");
    }
  }

  private void figure(Figure figure) {
    String svg;
    try {
      svg = figure.svg();
    } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
      trouble =
          "figures could not be drawn ("
              + e
              + "); install fontconfig and a font, then run: submit report "
              + Settings.shellWord(folder.toString());
      warning(trouble);
      return;
    }
    folder.child("figures").write(figure.name + ".svg", svg);
    html.append(
        "<figure role=\"group\" aria-label=\"%s\">%s<figcaption>figures/%s.svg</figcaption></figure>"
            .formatted(escapeHtml4(figure.title), svg, figure.name));
  }

  /** Returns what went wrong with the figures, if anything did. */
  Optional<String> save() {
    folder.write(Report.FILE, html + "</body></html>\n");
    return Optional.ofNullable(trouble);
  }
}
