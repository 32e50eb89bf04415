package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.List;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.regression.RegressionPath;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Curves against α, on a logarithmic axis: the coefficients, or the held-out error. */
final class AlphaPanel implements Panel {
  private static final int MOST_CURVES = 150;
  private static final Color FAINT = new Color(0xc4c4c4);

  /** Paul Tol's muted colours, which stay apart for the colour-blind, and black. */
  private static final int[] COLOURS = {
    0x332288, 0xcc6677, 0x117733, 0x88ccee, 0x882255, 0xddcc77, 0x44aa99, 0xaa4499, 0x999933,
    0x000000
  };

  private final XYChart chart;
  private final double[] alphas;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  private AlphaPanel(RegressionPath path, int width, String title) {
    chart = new XYChart(width, HEIGHT);
    alphas = new double[path.size()];
    Arrays.setAll(alphas, k -> path.model(k).alpha());
    chart.setTitle(title);
    chart.setXAxisTitle("alpha");
    Theme.apply(chart.getStyler());
    chart.getStyler().setXAxisLogarithmic(true);
    chart.getStyler().setXAxisDecimalPattern("0.#E0");
  }

  /** The coefficients that get largest are named, and the next ones are grey. */
  static AlphaPanel coefficients(RegressionPath path, List<String> features) {
    double[] peaks = new double[features.size()];
    for (int k = 0; k < path.size(); k++) {
      double[] w = path.model(k).coefficients();
      Arrays.setAll(peaks, j -> Math.max(peaks[j], Math.abs(w[j])));
    }
    List<Integer> drawn = Excerpts.allOrLargest(peaks, MOST_CURVES);
    List<Integer> named = Excerpts.allOrLargest(peaks, COLOURS.length);
    double[][] curves = new double[drawn.size()][path.size()];
    for (int k = 0; k < path.size(); k++) {
      double[] w = path.model(k).coefficients();
      for (int c = 0; c < curves.length; c++) {
        curves[c][k] = w[drawn.get(c)];
      }
    }
    AlphaPanel panel =
        new AlphaPanel(
            path,
            680,
            "Coefficient path"
                + (drawn.size() == MOST_CURVES ? ": the " + MOST_CURVES + " largest" : ""));
    panel.chart.setYAxisTitle("coefficient");
    panel.add("zero", new double[path.size()], FAINT, 0.8f).setShowInLegend(false);
    for (int c = 0; c < curves.length; c++) {
      if (!named.contains(drawn.get(c))) {
        panel.add("curve " + c, curves[c], FAINT, 0.8f).setShowInLegend(false);
      }
    }
    for (int c = 0; c < named.size(); c++) {
      int j = named.get(c);
      panel
          .add("feature " + j, curves[drawn.indexOf(j)], new Color(COLOURS[c]), 1.8f)
          .setLabel(Lettering.tame(features.get(j), 22));
    }
    if (path.folds() > 0) {
      panel.mark(path).setShowInLegend(false);
    }
    return panel;
  }

  static AlphaPanel validation(RegressionPath path) {
    AlphaPanel panel = new AlphaPanel(path, 560, "Validation over " + path.folds() + " folds");
    panel.chart.setYAxisTitle("held-out " + RegressionFigure.errorName(path.model(0).loss()));
    panel
        .chart
        .getStyler()
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal);
    panel.add("mean", errors(path, 0), Theme.BLUE, 2);
    panel.add("± standard error", errors(path, 1), FAINT, 1);
    panel.add("below", errors(path, -1), FAINT, 1).setShowInLegend(false);
    panel.mark(path);
    return panel;
  }

  private static double[] errors(RegressionPath path, int standardErrors) {
    double[] values = new double[path.size()];
    Arrays.setAll(
        values,
        k -> path.error(k).orElseThrow() + standardErrors * path.standardError(k).orElse(0));
    return values;
  }

  private XYSeries add(String name, double[] values, Color colour, float width) {
    for (double value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    XYSeries curve = chart.addSeries(name, alphas, values);
    curve
        .setMarker(SeriesMarkers.NONE)
        .setLineColor(colour)
        .setLineStyle(new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    return curve;
  }

  private XYSeries mark(RegressionPath path) {
    double alpha = alphas[path.chosen()];
    XYSeries line =
        chart.addSeries(
            "kept: alpha " + Numbers.brief(alpha, 3),
            new double[] {alpha, alpha},
            new double[] {low, high});
    line.setMarker(SeriesMarkers.NONE)
        .setLineColor(Theme.ORANGE)
        .setLineStyle(SeriesLines.DASH_DASH);
    return line;
  }

  @Override
  public int width() {
    return chart.getWidth();
  }

  @Override
  public void paint(Graphics2D graphics) {
    chart.paint(graphics, width(), HEIGHT);
  }
}
