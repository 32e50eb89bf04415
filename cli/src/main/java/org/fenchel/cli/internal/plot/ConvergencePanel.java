package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fenchel.cli.internal.Goal;
import org.fenchel.solver.Checkpoint;

/** The gap and the residual against the iteration, on a logarithmic scale. */
public final class ConvergencePanel implements Panel {
  private static final int WIDTH = 560;

  /** A logarithmic axis has no place for zero. */
  private static final double FLOOR = 1e-16;

  private final Curves curves;

  public ConvergencePanel(List<Checkpoint> history, Goal goal) {
    this("Convergence", history, goal);
  }

  ConvergencePanel(String title, List<Checkpoint> history, Goal goal) {
    Collection<List<Checkpoint>> parts =
        history.stream().collect(Collectors.groupingBy(Checkpoint::part)).values();
    NavigableMap<Long, Double> gaps = worst(parts, Checkpoint::gap);
    NavigableMap<Long, Double> violations = worst(parts, Checkpoint::residual);
    NavigableMap<Long, Double> watched = goal.isGap() ? gaps : violations;
    double level = Math.max(FLOOR, goal.tolerance());
    Map<Long, Double> tolerance =
        new TreeMap<>(
            Map.of(0L, level, watched.isEmpty() ? 1 : Math.max(1, watched.lastKey()), level));
    DoubleSummaryStatistics exponents = new DoubleSummaryStatistics();
    for (Map<Long, Double> values : List.of(gaps, violations, tolerance)) {
      values.replaceAll((iteration, value) -> Math.log10(Math.min(value, Double.MAX_VALUE)));
      values.values().forEach(exponents::accept);
    }
    double[] ends = {Math.floor(exponents.getMin()), Math.ceil(exponents.getMax())};
    Axis around = Axis.around("", ends);
    Axis axis = new Axis("", around.low(), around.high(), 1);
    Map<Double, String> ticks = axis.ticks();
    ticks.replaceAll((exponent, label) -> exponent == 0 ? "1" : "1e" + label);
    boolean several = parts.size() > 1;
    curves =
        new Curves(
            several ? title + ": the worst of " + parts.size() + " problems" : title,
            several ? "iteration of a problem" : "iteration",
            WIDTH,
            axis,
            ticks);
    curves.add("duality gap", gaps, Theme.BLUE, Marks.SOLID);
    curves.add(goal.residualName(), violations, Theme.ORANGE, Marks.SOLID);
    curves.add("tolerance of the " + goal.name(), tolerance, Theme.GREY, Marks.DASHED);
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

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    curves.paint(graphics);
  }
}
