package org.fenchel.cli.internal.plot;

import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Penalty;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * A model's coefficients: a few as bars with their names, and many as a profile over the columns.
 */
final class CoefficientPanel implements Panel {
  private static final int WIDTH = 560;
  private static final int MOST_BARS = 30;
  private static final int MOST_STEMS = 2000;
  private static final int TOP = 36;
  private static final int VALUE_WIDTH = 76;
  private static final String TITLE = "Coefficients";

  private final NamedModel named;
  private final double[] w;

  CoefficientPanel(NamedModel named) {
    this.named = named;
    this.w = named.model().coefficients();
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    if (w.length <= MOST_BARS) {
      paintBars(graphics);
    } else {
      paintProfile(graphics);
    }
  }

  private void paintBars(Graphics2D graphics) {
    graphics.setColor(Theme.INK);
    graphics.setFont(Theme.TITLE);
    graphics.drawString(TITLE, (WIDTH - graphics.getFontMetrics().stringWidth(TITLE)) / 2, 22);
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    FontMetrics metrics = graphics.getFontMetrics();
    String[] names = new String[w.length];
    int left = 0;
    double low = 0;
    double high = 0;
    for (int j = 0; j < w.length; j++) {
      names[j] = RegressionFigure.printable(named.features().get(j), 24);
      left = Math.max(left, metrics.stringWidth(names[j]));
      low = Math.min(low, w[j]);
      high = Math.max(high, w[j]);
    }
    double unit = high > low ? (WIDTH - left - 20 - VALUE_WIDTH) / (high - low) : 0;
    double zero = left + 12 - low * unit;
    double pitch = Math.min(44, (HEIGHT - TOP - 8.0) / w.length);
    for (int j = 0; j < w.length; j++) {
      double middle = TOP + (j + 0.5) * pitch;
      graphics.setColor(w[j] < 0 ? Theme.ORANGE : Theme.BLUE);
      graphics.fill(
          new Rectangle2D.Double(
              zero + Math.min(0, w[j]) * unit,
              middle - 0.35 * pitch,
              Math.abs(w[j]) * unit,
              0.7 * pitch));
      graphics.setColor(w[j] == 0 ? Theme.GREY : Theme.INK);
      graphics.drawString(names[j], left - metrics.stringWidth(names[j]), (int) middle + 4);
      graphics.drawString(
          Numbers.brief(w[j], 4), (int) (zero + Math.max(0, w[j]) * unit) + 6, (int) middle + 4);
    }
    graphics.setColor(Theme.GREY);
    graphics.draw(new Line2D.Double(zero, TOP, zero, TOP + pitch * w.length));
  }

  /** Total variation gives a staircase, and other penalties a stem for each coefficient. */
  private void paintProfile(Graphics2D graphics) {
    List<Double> columns = new ArrayList<>(List.of(0.5));
    List<Double> values = new ArrayList<>();
    boolean steps = named.model().penalty().type() == Penalty.Type.TV;
    values.add(steps ? w[0] : 0);
    double[] marks = w.clone();
    if (steps) {
      Arrays.setAll(marks, j -> w[j] - w[Math.max(0, j - 1)]);
    }
    for (int j : RegressionFigure.largest(marks, MOST_STEMS)) {
      List<Double> heights = steps ? List.of(w[Math.max(0, j - 1)], w[j]) : List.of(0.0, w[j], 0.0);
      values.addAll(heights);
      columns.addAll(Collections.nCopies(heights.size(), j + (steps ? 0.5 : 1)));
    }
    columns.add(w.length + 0.5);
    values.add(steps ? w[w.length - 1] : 0);
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    chart.setTitle(
        TITLE
            + (!steps && named.model().nonZeros() > MOST_STEMS
                ? ": the " + MOST_STEMS + " largest"
                : ""));
    chart.setXAxisTitle("column");
    Theme.apply(chart.getStyler());
    chart.getStyler().setXAxisDecimalPattern("0").setLegendVisible(false);
    chart
        .addSeries(TITLE, columns, values)
        .setMarker(SeriesMarkers.NONE)
        .setLineColor(Theme.BLUE)
        .setLineWidth(1.2f);
    chart.paint(graphics, WIDTH, HEIGHT);
  }
}
