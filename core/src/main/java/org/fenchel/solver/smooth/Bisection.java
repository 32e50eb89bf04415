package org.fenchel.solver.smooth;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * Bisection on the sign of the derivative, or of a subgradient, for a function of one variable.
 *
 * <p>The interval is the problem's {@link Sets#box}. Where that is unbounded, doubling steps first
 * find a bracket. Each iteration then halves the interval, and the tangents at its ends cross at a
 * lower bound.
 */
public final class Bisection extends Method {
  /** Makes the method, which has no settings. */
  public Bisection() {
    super("bisection");
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    if (model.space().size() != 1) {
      throw setup.refusal("it takes one variable, but there are " + model.space().size());
    }
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    List<Integer> objective = new ArrayList<>();
    for (int index : model.all()) {
      if (model.term(index).isDirect() && model.term(index).function() instanceof Box box) {
        low = Math.max(low, box.low());
        high = Math.min(high, box.high());
      } else {
        objective.add(index);
      }
    }
    Box.check(low, high);
    setup.require(objective, Trait.SUBGRADIENT, "has no derivative");
    return new State(setup, model.sum(objective).placedIn(setup.site()), low, high);
  }

  /** A tangent. Its value is NaN at an end of the interval that has not been evaluated. */
  private record End(double x, double value, double slope) {}

  private static final class State extends Run {
    private final Oracle f;
    private final Tensor x;
    private final Tensor slope;
    private End left;
    private End right;
    private End best;
    private boolean stuck;

    State(Setup setup, Oracle f, double low, double high) {
      super(setup);
      this.f = f;
      this.x = setup.point();
      this.slope = setup.zeros();
      this.left = new End(low, Double.NaN, 0);
      this.right = new End(high, Double.NaN, 0);
      this.best = left;
      double start = x.sum();
      for (double end : new double[] {low, high}) {
        if (Double.isFinite(end) && left.x() < right.x()) {
          visit(end);
        }
      }
      if (!Double.isFinite(best.value())) {
        visit(
            Double.isFinite(high - low) ? (low + high) / 2 : Math.max(low, Math.min(start, high)));
      }
    }

    @Override
    public void step() {
      if (!Double.isFinite(best.value())) {
        return;
      }
      double next = left.x() / 2 + right.x() / 2;
      if (Double.isInfinite(next)) {
        next = best.x() + Math.signum(next) * Math.max(1, Math.abs(best.x()));
      }
      double width = right.x() - left.x();
      visit(next);
      stuck = Double.isFinite(width) && !(right.x() - left.x() < width);
    }

    private void visit(double at) {
      x.fill(at);
      End end = new End(x.sum(), f.gradient(x, slope), slope.sum());
      if (Double.isFinite(end.value())) {
        left = end.slope() <= 0 ? end : left;
        right = end.slope() >= 0 ? end : right;
        best = end.value() > best.value() ? best : end;
      } else if (Double.isFinite(left.value() + right.value())) {
        // A convex function is finite between two points at which it is.
        best = end;
      } else if (Double.isFinite(best.value())) {
        // The domain ends before this point.
        End domainEdge = new End(end.x(), Double.NaN, 0);
        left = end.x() < best.x() ? domainEdge : left;
        right = end.x() > best.x() ? domainEdge : right;
      }
      x.fill(best.x());
    }

    @Override
    public int stepsBetweenChecks(long stepsTaken) {
      return 1;
    }

    @Override
    public Measurement measure() {
      double width = right.x() - left.x();
      boolean exact = !f.has(Trait.APPROXIMATE) && x.precision() == Precision.F64;
      double allowance = Rounding.allowance(magnitude(left, width) + magnitude(right, width), 0);
      double bound = Math.min(bound(width) - allowance, best.value());
      return new Measurement(
          best.value(),
          exact && Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty(),
          setup.certificate().scales().floor(allowance),
          Double.isFinite(width)
              ? OptionalDouble.of(width / Math.max(1, Math.abs(best.x())))
              : OptionalDouble.empty(),
          false,
          Measurement.Detail.of(0, OptionalDouble.of(Math.abs(best.slope()))));
    }

    private static double magnitude(End end, double width) {
      return Double.isNaN(end.value()) || width == 0
          ? 0
          : Math.abs(end.value()) + Math.abs(end.slope()) * (width + Math.abs(end.x()));
    }

    /** Returns the least, over the interval, of the tangents at its ends. */
    private double bound(double width) {
      double fromLeft = left.value() + left.slope() * width;
      double fromRight = right.value() - right.slope() * width;
      if (Double.isNaN(fromLeft + fromRight) || width == 0) {
        return Double.isNaN(fromLeft) ? fromRight : fromLeft;
      }
      return left.value()
          + left.slope() * (left.value() - fromRight) / (right.slope() - left.slope());
    }

    @Override
    public Optional<StopReason> stall(List<Checkpoint> history) {
      return stuck
          ? Optional.of(new StopReason("interval", right.x() - left.x(), 0))
          : Optional.empty();
    }
  }
}
