package groundwalk.app.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.Range;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** One x-y figure, drawn by JFreeChart into SVG. */
final class Figure {
  enum Style {
    POINTS,
    JOINED,
    LINE,
    DASHED,
    CROSSES
  }

  /** The colour number of known answers. */
  static final int BLACK = -1;

  static final int GREY = 6;

  /** Okabe and Ito's colours, which stay distinct under colour blindness. Shapes differ too. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x777777
  };

  private static final Rectangle SIZE = new Rectangle(720, 450);

  static {
    // Otherwise rotated labels become outlines, which cannot be searched or edited.
    TextUtils.setUseDrawRotatedStringWorkaround(false);
    TextUtils.setDrawStringsWithFontAttributes(false);
  }

  record ParameterPoint(double x, double y, double error) {}

  /** The plot's width over its height. */
  private static final double ASPECT = 1.9;

  /** The share of the axis that keeps a horizontal line clear of the frame. */
  private static final double GUIDE_MARGIN = 0.05;

  private record Curve(String label, Style style, int colour, List<ParameterPoint> points) {}

  final String name;
  final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Curve> curves = new ArrayList<>();
  private final List<Double> guides = new ArrayList<>();
  private List<String> categories = List.of();
  private @Nullable DefaultXYZDataset heat;
  private boolean logX;
  private boolean logY;
  private final List<XYAnnotation> drawing = new ArrayList<>();

  /** The name becomes a file name. */
  Figure(String name, String title, String xLabel, String yLabel) {
    this.name = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  Figure logarithmic(boolean x, boolean y) {
    logX = x;
    logY = y;
    return this;
  }

  /** Names for x = 0, 1, 2 and so on. */
  Figure categories(List<String> names) {
    categories = names;
    return this;
  }

  /** Horizontal lines. A withheld estimate has none. */
  Figure guides(Double... heights) {
    Stream.of(heights).filter(Double::isFinite).forEach(guides::add);
    return this;
  }

  /** Leaves out the points that the axes cannot show. */
  Figure add(String label, Style style, int colour, Stream<ParameterPoint> points) {
    List<ParameterPoint> shown =
        points
            .filter(
                point ->
                    Double.isFinite(point.x + point.y)
                        && (!logX || point.x > 0)
                        && (!logY || point.y > 0))
            .toList();
    if (!shown.isEmpty()) {
      curves.add(new Curve(label, style, colour, shown));
    }
    return this;
  }

  /** One curve for each group of rows, in a colour of its own. */
  <R> Figure addGroups(
      List<R> rows, Function<R, String> group, Style style, Function<R, ParameterPoint> point) {
    Map<String, List<R>> groups =
        rows.stream()
            .collect(Collectors.groupingBy(group, LinkedHashMap::new, Collectors.toList()));
    int colour = 0;
    for (Map.Entry<String, List<R>> entry : groups.entrySet()) {
      add(entry.getKey(), style, colour++, entry.getValue().stream().map(point));
    }
    return this;
  }

  /** Colours the unit square around each x and y by its value. */
  Figure heat(double[] x, double[] y, double[] values) {
    if (values.length > 0) {
      heat = new DefaultXYZDataset();
      heat.addSeries(title, new double[][] {x, y, values});
    }
    return this;
  }

  /** Lines and words at places in the plane; both axes then have the same scale. */
  Figure draw(XYAnnotation shape) {
    drawing.add(shape);
    return this;
  }

  /** Points at a single x say no more than the table does. */
  boolean isWorthDrawing() {
    return heat != null
        || !drawing.isEmpty()
        || points().mapToDouble(ParameterPoint::x).distinct().count() > 1;
  }

  private Stream<ParameterPoint> points() {
    return curves.stream().flatMap(curve -> curve.points.stream());
  }

  String svg() {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      context.setComment(null);
      context.setPrecision(2);
      // Figures share one page, and so its ids.
      context.setIDGenerator(
          new SVGIDGenerator() {
            @Override
            public String generateID(String prefix) {
              return name + "-" + super.generateID(prefix);
            }
          });
      SVGGraphics2D graphics = new SVGGraphics2D(context, false);
      graphics.setSVGCanvasSize(SIZE.getSize());
      (heat == null
              ? chart()
              : HeatMap.chart(
                  heat, axis(xLabel, false), axis(yLabel, false), axis("", false), title, font(19)))
          .draw(graphics, SIZE);
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + SIZE.width + " " + SIZE.height);
      StringWriter text = new StringWriter();
      graphics.stream(root, text, false, false);
      return text.toString()
          .substring(text.toString().indexOf("<svg"))
          .replace(" id=\"genericDefs\"", "");
    } catch (ParserConfigurationException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private JFreeChart chart() {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);

    renderer.setDrawSeriesLineAsPath(true);
    for (Curve curve : curves) {
      YIntervalSeries series = new YIntervalSeries(curve.label);
      for (ParameterPoint point : curve.points) {
        double error = Double.isNaN(point.error) ? 0 : point.error;
        series.add(
            point.x,
            point.y,
            logY ? Math.max(point.y - error, point.y / 10) : point.y - error,
            point.y + error);
      }
      style(renderer, data.getSeriesCount(), curve);
      data.addSeries(series);
    }
    renderer.setDrawYError(points().anyMatch(point -> point.error > 0));
    renderer.setCapLength(0);
    XYPlot plot = new XYPlot(data, xAxis(), axis(yLabel, logY), renderer);
    plot.setDomainGridlinePaint(new Color(0xe4e4e4));
    plot.setRangeGridlinePaint(new Color(0xe4e4e4));
    plot.setDomainGridlineStroke(new BasicStroke(1));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    for (double height : guides) {
      plot.addRangeMarker(new ValueMarker(height, Color.GRAY, new BasicStroke(1)));
      Range range = Range.expandToInclude(plot.getRangeAxis().getRange(), height);
      double margin = GUIDE_MARGIN * range.getLength();
      plot.getRangeAxis()
          .setRange(Range.combine(range, new Range(height - margin, height + margin)));
    }
    drawing.forEach(shape -> renderer.addAnnotation(shape, Layer.BACKGROUND));
    if (!drawing.isEmpty()) {
      double height =
          1
              + Math.max(
                  plot.getRangeAxis().getRange().getLength(),
                  plot.getDomainAxis().getRange().getLength() / ASPECT);
      plot.getRangeAxis()
          .setRangeAboutValue(plot.getRangeAxis().getRange().getCentralValue(), height);
      plot.getDomainAxis()
          .setRangeAboutValue(plot.getDomainAxis().getRange().getCentralValue(), height * ASPECT);
      plot.setDomainGridlinesVisible(false);
      plot.setRangeGridlinesVisible(false);
    }
    JFreeChart chart = new JFreeChart(title, font(19), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 6, 6, 14));
    chart.getLegend().setItemFont(font(15));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 16));
    return chart;
  }

  static Color colour(int number) {
    return new Color(COLOURS[number % COLOURS.length]);
  }

  private static void style(XYErrorRenderer renderer, int series, Curve curve) {
    Style style = curve.style;
    renderer.setSeriesPaint(series, curve.colour == BLACK ? Color.BLACK : colour(curve.colour));
    renderer.setSeriesLinesVisible(series, style != Style.POINTS && style != Style.CROSSES);
    renderer.setSeriesShapesVisible(series, style != Style.LINE && style != Style.DASHED);
    float[] dashes = style == Style.DASHED ? new float[] {7, 5} : null;
    renderer.setSeriesStroke(
        series, new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    int size = curve.points.size() > 60 ? 2 : 4;
    List<Shape> shapes =
        List.of(
            new Ellipse2D.Double(-size, -size, 2.0 * size, 2.0 * size),
            new Rectangle(-size, -size, 2 * size, 2 * size),
            ShapeUtils.createUpTriangle(size + 1),
            ShapeUtils.createDiamond(size + 1),
            ShapeUtils.createDownTriangle(size + 1));
    renderer.setSeriesShape(
        series,
        style == Style.CROSSES
            ? ShapeUtils.createDiagonalCross(6, 0.3f)
            : shapes.get(Math.floorMod(curve.colour, shapes.size())));
  }

  private ValueAxis xAxis() {
    if (categories.isEmpty()) {
      ValueAxis axis = axis(xLabel, logX);
      if (!logX && points().allMatch(point -> point.x == Math.rint(point.x))) {
        axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
      }
      return axis;
    }
    SymbolAxis axis = new SymbolAxis(xLabel, categories.toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setVerticalTickLabels(categories.size() > 7);
    return withFonts(axis);
  }

  private static ValueAxis axis(String label, boolean logarithmic) {
    if (logarithmic) {
      return withFonts(new DecadeAxis(label));
    }
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setAutoRangeStickyZero(false);
    return withFonts(axis);
  }

  private static ValueAxis withFonts(ValueAxis axis) {
    axis.setLabelFont(font(17));
    axis.setTickLabelFont(font(15));
    return axis;
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }
}
