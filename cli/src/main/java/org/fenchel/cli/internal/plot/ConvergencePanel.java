package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.solver.Checkpoint;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The gap and the KKT violation against the iteration, on a logarithmic scale. */
public final class ConvergencePanel implements Panel {
  private static final int WIDTH = 560;

  /** A logarithmic axis has no place for zero. */
  private static final double FLOOR = 1e-16;

  private final XYChart chart = new XYChart(WIDTH, HEIGHT);

  public ConvergencePanel(List<Checkpoint> history, Goal goal) {
    int parts = history.isEmpty() ? 1 : history.get(0).parts();
    chart.setTitle(
        parts > 1 ? "Convergence of " + parts + " pairs of classes, in turn" : "Convergence");
    chart.setXAxisTitle("iteration");
    Theme.apply(chart.getStyler());
    chart.getStyler().setYAxisLogarithmic(true).setXAxisDecimalPattern("0.#");
    chart.getStyler().setyAxisTickLabelsFormattingFunction(value -> Numbers.brief(value, 2));
    chart
        .getStyler()
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal);
    addCurve("duality gap", history, Checkpoint::gap, Theme.BLUE);
    addCurve("KKT violation", history, Checkpoint::residual, Theme.ORANGE);
    double last =
        history.isEmpty() ? 1 : (double) Math.max(1, history.get(history.size() - 1).iteration());
    double level = Math.max(FLOOR, goal.tolerance());
    XYSeries tolerance =
        chart.addSeries(
            "tolerance of the " + goal.name(), new double[] {0, last}, new double[] {level, level});
    tolerance
        .setMarker(SeriesMarkers.NONE)
        .setLineColor(Theme.GREY)
        .setLineStyle(SeriesLines.DASH_DASH);
  }

  private void addCurve(
      String name,
      List<Checkpoint> history,
      Function<Checkpoint, OptionalDouble> quantity,
      Color colour) {
    List<Checkpoint> known =
        history.stream().filter(check -> quantity.apply(check).isPresent()).toList();
    if (known.isEmpty()) {
      return;
    }
    XYSeries curve =
        chart.addSeries(
            name,
            known.stream().mapToDouble(check -> (double) check.iteration()).toArray(),
            known.stream()
                .mapToDouble(check -> Math.max(FLOOR, quantity.apply(check).orElseThrow()))
                .toArray());
    curve
        .setMarker(known.size() <= 40 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
        .setMarkerColor(colour);
    curve
        .setLineColor(colour)
        .setLineStyle(new BasicStroke(1.5f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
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
