package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fenchel.cli.internal.Goal;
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
    Collection<List<Checkpoint>> parts =
        history.stream().collect(Collectors.groupingBy(Checkpoint::part)).values();
    chart.setTitle(
        parts.size() > 1
            ? "Convergence: the worst of " + parts.size() + " pairs of classes"
            : "Convergence");
    chart.setXAxisTitle(parts.size() > 1 ? "iteration of a pair" : "iteration");
    Theme.apply(chart.getStyler());
    chart
        .getStyler()
        .setYAxisLogarithmic(true)
        .setYAxisDecimalPattern("0E0")
        .setXAxisDecimalPattern("0.#");
    chart
        .getStyler()
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal);
    NavigableMap<Long, Double> gaps = worst(parts, Checkpoint::gap);
    NavigableMap<Long, Double> violations = worst(parts, Checkpoint::residual);
    addCurve("duality gap", gaps, Theme.BLUE);
    addCurve("KKT violation", violations, Theme.ORANGE);
    NavigableMap<Long, Double> watched = goal.isGap() ? gaps : violations;
    double last = watched.isEmpty() ? 1 : Math.max(1, watched.lastKey().doubleValue());
    double level = Math.max(FLOOR, goal.tolerance());
    XYSeries tolerance =
        chart.addSeries(
            "tolerance of the " + goal.name(), new double[] {0, last}, new double[] {level, level});
    tolerance
        .setMarker(SeriesMarkers.NONE)
        .setLineColor(Theme.GREY)
        .setLineStyle(SeriesLines.DASH_DASH);
  }

  /**
   * Returns the largest value over the parts at each of their own iterations. One that has ended
   * keeps its last.
   */
  private static NavigableMap<Long, Double> worst(
      Collection<List<Checkpoint>> parts, Function<Checkpoint, OptionalDouble> quantity) {
    NavigableMap<Long, Double> worst = new TreeMap<>();
    NavigableMap<Long, Double> endings = new TreeMap<>();
    for (List<Checkpoint> part : parts) {
      for (Checkpoint check : part) {
        long iteration = check.iteration() - part.get(0).iteration();
        OptionalDouble value = quantity.apply(check);
        if (value.isPresent()) {
          worst.merge(iteration, Math.max(FLOOR, value.getAsDouble()), Math::max);
          if (check.equals(part.get(part.size() - 1))) {
            endings.merge(iteration, value.getAsDouble(), Math::max);
          }
        }
      }
    }
    endings.forEach(
        (end, value) ->
            worst.tailMap(end).replaceAll((iteration, other) -> Math.max(other, value)));
    return worst;
  }

  private void addCurve(String name, Map<Long, Double> values, Color colour) {
    if (values.isEmpty()) {
      return;
    }
    XYSeries curve =
        chart.addSeries(name, List.copyOf(values.keySet()), List.copyOf(values.values()));
    curve
        .setMarker(values.size() <= 40 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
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
