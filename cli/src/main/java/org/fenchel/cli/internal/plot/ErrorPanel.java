package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.List;
import java.util.Map;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The error against a reference image at each check, in decibels. */
public final class ErrorPanel implements Panel {
  private static final int WIDTH = 420;

  /** Decibels have no place for zero. */
  private static final double FLOOR = 1e-32;

  private final XYChart chart = new XYChart(WIDTH, HEIGHT);

  /** Takes the NMSE by iteration. */
  public ErrorPanel(Map<Long, Double> errors) {
    chart.setTitle("NMSE against the original, in dB");
    chart.setXAxisTitle("iteration");
    Theme.apply(chart.getStyler());
    chart.getStyler().setXAxisDecimalPattern("0.#").setLegendVisible(false);
    List<Double> decibels =
        errors.values().stream()
            .map(error -> 10 * Math.log10(Math.max(FLOOR, Math.min(error, 1 / FLOOR))))
            .toList();
    chart
        .addSeries("NMSE", List.copyOf(errors.keySet()), decibels)
        .setMarker(errors.size() <= 40 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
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
