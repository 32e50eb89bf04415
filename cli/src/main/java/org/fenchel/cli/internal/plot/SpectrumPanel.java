package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The singular values of a completed matrix. */
public final class SpectrumPanel implements Panel {
  private static final int WIDTH = 480;

  private final XYChart chart = new XYChart(WIDTH, HEIGHT);

  /** Takes the values that are not zero, largest first. */
  public SpectrumPanel(double[] values) {
    chart.setTitle("Singular values (rank " + values.length + ")");
    chart.setXAxisTitle("component");
    Theme.apply(chart.getStyler());
    boolean spread = values.length > 1 && values[0] > 30 * values[values.length - 1];
    chart
        .getStyler()
        .setYAxisLogarithmic(spread)
        .setXAxisDecimalPattern("0.#")
        .setXAxisTickMarkSpacingHint(110)
        .setLegendVisible(false);
    if (!spread) {
      chart.getStyler().setYAxisMin(0.0);
    }
    chart
        .addSeries("singular values", values.length == 0 ? new double[1] : values)
        .setMarker(values.length <= 80 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
        .setMarkerColor(Theme.BLUE)
        .setLineColor(Theme.BLUE);
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    chart.paint(graphics, WIDTH, HEIGHT);
  }
}
