package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fenchel.solver.Checkpoint;

/** The objective of a single problem and its lower bound, which close in on the optimum. */
public final class CostPanel implements Panel {
  private static final int WIDTH = 440;

  /** Early values can be any size, so the axis ends at this multiple of the last objective. */
  private static final double HEADROOM = 3;

  private final Curves curves;

  /** Takes the checks of an objective that is never negative. */
  public CostPanel(List<Checkpoint> history) {
    Map<Long, Double> objectives = new TreeMap<>();
    Map<Long, Double> bounds = new TreeMap<>();
    double highest = 0;
    double last = 0;
    for (Checkpoint check : history) {
      last = Math.max(0, check.lowerBound().orElse(0));
      if (check.lowerBound().isPresent()) {
        bounds.put(check.iteration(), last);
      }
      // A point that has a bound but no gap is not feasible, and its objective means nothing.
      if (check.gap().isPresent() || check.lowerBound().isEmpty()) {
        last = check.objective();
        objectives.put(check.iteration(), last);
      }
      highest = Math.max(highest, last);
    }
    Axis axis = Axis.around("", new double[] {0, Math.min(highest, HEADROOM * last)});
    curves = new Curves("Cost", "iteration", WIDTH, axis, axis.ticks());
    curves.add("objective", objectives, Theme.BLUE, Marks.SOLID);
    curves.add("lower bound", bounds, Theme.ORANGE, Marks.SOLID);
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
