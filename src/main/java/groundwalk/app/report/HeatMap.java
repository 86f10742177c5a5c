package groundwalk.app.report;

import java.awt.Color;
import java.awt.Font;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jfree.data.general.DatasetUtils;
import org.jfree.data.xy.DefaultXYZDataset;

/** Values on a grid, from blue through white at zero to orange. */
final class HeatMap {
  private static final int SHADES = 32;

  private HeatMap() {}

  static JFreeChart chart(
      DefaultXYZDataset data, ValueAxis x, ValueAxis y, ValueAxis z, String title, Font font) {
    Range range = DatasetUtils.findZBounds(data);
    double most = 1.001 * Math.max(1e-300, Math.max(range.getUpperBound(), -range.getLowerBound()));
    int first = range.getLowerBound() < 0 ? -SHADES : 0;
    LookupPaintScale scale = new LookupPaintScale(most * first / SHADES, most, Color.GRAY);
    for (int shade = first; shade < SHADES; shade++) {
      Color full = new Color(shade < 0 ? 0x0072b2 : 0xd55e00);
      float share = Math.abs(shade + 0.5f) / SHADES;
      float[] parts = full.getRGBColorComponents(null);
      scale.add(
          most * shade / SHADES,
          new Color(
              1 - share * (1 - parts[0]), 1 - share * (1 - parts[1]), 1 - share * (1 - parts[2])));
    }
    XYBlockRenderer renderer = new XYBlockRenderer();
    renderer.setPaintScale(scale);
    for (ValueAxis axis : List.of(x, y)) {
      axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
      axis.setLowerMargin(0);
      axis.setUpperMargin(0);
    }
    XYPlot plot = new XYPlot(data, x, y, renderer);
    // A cell without a value must not look like a zero.
    plot.setBackgroundPaint(Color.LIGHT_GRAY);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    JFreeChart chart = new JFreeChart(title, font, plot, false);
    PaintScaleLegend legend = new PaintScaleLegend(scale, z);
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setSubdivisionCount(2 * SHADES);
    legend.setMargin(12, 12, 56, 0);
    chart.addSubtitle(legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 90, 6, 90));
    return chart;
  }
}
