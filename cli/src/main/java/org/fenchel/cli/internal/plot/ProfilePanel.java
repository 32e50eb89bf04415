package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Penalty;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The coefficients of a wide model, against their columns. */
final class ProfilePanel implements Panel {
  static final String TITLE = "Coefficients";

  private static final int WIDTH = 560;
  private static final int MOST_STEMS = 2000;

  private final NamedModel named;
  private final double[] w;

  ProfilePanel(NamedModel named) {
    this.named = named;
    this.w = named.model().coefficients();
  }

  @Override
  public int width() {
    return WIDTH;
  }

  /** Total variation gives a staircase, and other penalties a stem for each coefficient. */
  @Override
  public void paint(Graphics2D graphics) {
    List<Double> columns = new ArrayList<>(List.of(0.5));
    List<Double> values = new ArrayList<>();
    boolean steps = named.model().penalty().type() == Penalty.Type.TV;
    values.add(steps ? w[0] : 0);
    double[] marks = w.clone();
    if (steps) {
      Arrays.setAll(marks, j -> w[j] - w[Math.max(0, j - 1)]);
    }
    for (int j : Excerpts.allOrLargest(marks, MOST_STEMS)) {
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
