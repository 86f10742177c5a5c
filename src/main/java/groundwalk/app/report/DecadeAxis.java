package groundwalk.app.report;

import groundwalk.core.Numbers;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with ticks at round numbers; the library's fall on fractional powers. */
final class DecadeAxis extends LogAxis {
  DecadeAxis(String label) {
    super(label);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    double decades = Math.log10(getUpperBound() / getLowerBound());
    double[] multiples =
        decades > 3
            ? new double[] {1}
            : decades > 1.2 ? new double[] {1, 2, 5} : new double[] {1, 1.5, 2, 3, 4, 6, 8};
    TextAnchor anchor =
        RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    List<NumberTick> ticks = new ArrayList<>();
    for (double power = Math.floor(Math.log10(getLowerBound()));
        power <= Math.log10(getUpperBound());
        power += 1 + Math.floor(decades / 9)) {
      for (double multiple : multiples) {
        double value = multiple * Math.pow(10, power);
        if (getRange().contains(value)) {
          ticks.add(new NumberTick(value, Numbers.round(value, 2), anchor, TextAnchor.CENTER, 0));
        }
      }
    }
    return ticks;
  }
}
