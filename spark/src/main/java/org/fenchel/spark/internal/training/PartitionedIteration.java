package org.fenchel.spark.internal.training;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.function.Functions;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.datafit.LogisticLoss;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.spark.internal.rows.ColumnMoments;
import org.jspecify.annotations.Nullable;

/**
 * One of the library's methods at work on the partitioned loss, measured by the {@link
 * TangentBound}.
 *
 * <p>The method starts afresh now and then, in {@link Coordinates} that suit the Hessian where it
 * has got to: all of it for a smooth objective with few enough columns, and for FISTA its diagonal.
 */
final class PartitionedIteration implements Iteration {
  private static final int MOST_COLUMNS = 2048;
  private static final long MOST_HESSIAN_ENTRIES = 1 << 24;

  /**
   * A Hessian is made from so many rows for each column, or from as many as cost next to nothing.
   */
  private static final int ROWS_PER_COLUMN = 8;

  private static final double CHEAP_FLOPS = 1e9;

  /** Near the optimum few rows are curved, so a scaling that has to last assumes this share. */
  private static final double SETTLED = 0.01;

  /** A Newton step along one column that moves the predictions by this much is far from settled. */
  private static final double UNSETTLED = 0.01;

  private final Objective objective;
  private final Method method;
  private final Residual residual;
  private final Workspace workspace;
  private final PartitionedLoss loss;
  private final ColumnSpreads spreads;
  private final ColumnMoments moments;
  private final TangentBound bound;
  private final double curvature;

  /** The share of the rows that a Hessian is made from, or 0 if there are to be none. */
  private final double share;

  private final double[] x;
  private final double[] subgradient;
  private final double[] firstSizes;
  private final HostArray variables = new HostArray();
  private Tangent current;
  private @Nullable Leg leg;
  private long steps;
  private long nextRestart;

  /** The method from one start to the next. */
  private record Leg(Run run, Coordinates coordinates) {}

  PartitionedIteration(
      PartitionedTraining training,
      Objective objective,
      double[] start,
      Method method,
      Residual residual,
      Workspace workspace) {
    this.objective = objective;
    this.method = method;
    this.residual = residual;
    this.workspace = workspace;
    double rows = (double) training.rows().rows();
    loss = new PartitionedLoss(objective, training.passes());
    moments = training.moments();
    spreads = new ColumnSpreads(objective, training.moments());
    curvature = objective.loss().datafit().smoothness() * objective.loss().cost() * rows;
    bound =
        new TangentBound(objective, loss, curvature, training.moments(), training.rows().rows());
    double side = objective.length();
    double entries = objective.size() * side;
    boolean narrow = side <= MOST_COLUMNS && entries <= MOST_HESSIAN_ENTRIES;
    share =
        narrow && objective.isSmooth()
            ? Math.max(ROWS_PER_COLUMN * side, CHEAP_FLOPS / entries) / rows
            : 0;
    x = start.clone();
    subgradient = new double[x.length];
    firstSizes = new double[objective.loss().vectors()];
    current = loss.at(x);
    objective.subgradient(current, subgradient);
    for (int m = 0; m < firstSizes.length; m++) {
      firstSizes[m] = residual.unit(m) * size(m);
    }
  }

  double[] weights() {
    return current.x();
  }

  /**
   * Returns whether a logistic loss without a penalty seems to have no minimum. Either all rows are
   * on their own side, or along some column the curvature vanishes with the slope, so that Newton's
   * step stays long however small the residual is. That takes one pass.
   */
  boolean seemsSeparated(double residualReached) {
    if (objective.isPenalised() || !(objective.loss().datafit() instanceof LogisticLoss)) {
      return false;
    }
    if (current.value() < Math.log(2) * objective.loss().cost()) {
      return true;
    }
    double[] curvatures = loss.diagonals(current.x(), new double[x.length]);
    for (int j = 0; j + 1 < x.length; j++) {
      double size = Math.hypot(moments.mean(j), Math.sqrt(moments.variance(j)));
      if (Math.abs(current.gradient()[j]) * size
          > Math.max(UNSETTLED, 100 * residualReached) * curvatures[j]) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void step() {
    if (leg == null || steps == nextRestart) {
      leg = start();
      // L-BFGS learns a diagonal by itself, and FISTA loses more than L-BFGS by starting afresh.
      long next = share > 0 ? steps * 3 / 2 + 3 : objective.isSmooth() ? -1 : 2 * steps + 5;
      nextRestart = objective.loss().datafit().isQuadratic() ? -1 : next;
    }
    leg.run().step();
    steps++;
  }

  private Tangent arrive() {
    if (leg != null) {
      leg.coordinates().weights(variables.read(leg.run().point()), x);
      current = loss.at(x);
    }
    return current;
  }

  private Leg start() {
    double[] from = arrive().x();
    boolean smooth = objective.isSmooth();
    boolean bends = !objective.loss().datafit().isQuadratic();
    Coordinates coordinates =
        new Coordinates(
            objective, spreads, smooth && bends ? SETTLED * curvature : curvature, from);
    if (share > 0) {
      coordinates.decorrelate(loss.hessians(from, spreads.shifts, share), share < 1, workspace);
    } else if (steps > 0) {
      coordinates.rescale(loss.diagonals(from, spreads.shifts));
    }
    objective.smoothPart(current, subgradient);
    coordinates.normalise(subgradient);
    ConvexFunction f =
        Custom.smooth(
            x.length,
            (v, gradient) -> {
              coordinates.weights(v, x);
              double value = objective.smoothPart(loss.at(x), gradient);
              coordinates.pullBack(gradient);
              return value;
            });
    ProblemStatement statement = ProblemStatement.EMPTY.plus(FunctionHandle.open(f), false);
    if (!smooth) {
      statement =
          statement
              .plus(FunctionHandle.open(absoluteValues(coordinates)), false)
              .from(WarmStart.at(Tensor.wrap(coordinates.centreOnZero())));
    }
    Run run = EmbeddedMethod.start(method, statement, new Site(workspace, Precision.F64));
    return new Leg(run, coordinates);
  }

  private ConvexFunction absoluteValues(Coordinates coordinates) {
    double[] weights = new double[x.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = objective.penalties()[i % objective.length()].l1() * coordinates.factor(i);
    }
    return Functions.l1(Tensor.wrap(weights));
  }

  private double size(int vector) {
    int length = objective.length();
    return residual.size(Tensor.wrap(subgradient).slice(vector * length, (vector + 1) * length));
  }

  @Override
  public Measurement measure() {
    Tangent here = arrive();
    double value = here.value() + objective.penalty(here.x());
    if (!Double.isFinite(value)) {
      return Measurement.of(value);
    }
    objective.subgradient(here, subgradient);
    double worst = 0;
    for (int m = 0; m < firstSizes.length; m++) {
      worst = Math.max(worst, firstSizes[m] > 0 ? size(m) / firstSizes[m] : 0);
    }
    OptionalDouble lower =
        objective.isPenalised() ? OptionalDouble.of(bound.with(here)) : OptionalDouble.empty();
    return new Measurement(value, lower, objective.floor(), OptionalDouble.of(worst), false);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return leg == null ? Optional.empty() : leg.run().stall(history);
  }

  @Override
  public StallRule stallRule() {
    return StallRule.PLATEAU;
  }
}
