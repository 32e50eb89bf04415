package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.Operators;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.WarmStart;
import org.fenchel.svm.Samples;

/** The library's log-barrier method on {@code min ½‖w‖²} subject to {@code Zw + yb ≥ 1}. */
final class HardBarrier extends MarginIteration {
  private static final int MOST_FEATURES = 2500;
  private static final long MOST_ENTRIES = 1 << 26;

  private final Dense alpha;
  private final Run run;

  /** Starts strictly inside, at twice a feasible {@code (w, b)}. */
  HardBarrier(MarginOperator margins, double[] feasible) {
    super(margins);
    int n = margins.design.columns;
    double[] penalised = new double[n + 1];
    Arrays.fill(penalised, 0, n, 1);
    Tensor start = Tensor.wrap(feasible);
    start.scale(2, start);
    ConvexFunction beyond =
        Sets.box(1, Double.POSITIVE_INFINITY).composedWith(Operators.dense(rows(margins)));
    ProblemStatement problem =
        ProblemStatement.EMPTY
            .plus(FunctionHandle.open(beyond), true)
            .plus(
                new WeightedSquares(Tensor.wrap(penalised), Tensor.wrap(new double[n + 1])), false)
            .from(WarmStart.at(start));
    this.alpha = margins.perPoint();
    this.run = EmbeddedMethod.start(new LogBarrier(), problem, margins.site);
  }

  /** Refuses data for which the dense matrices of either barrier would be too large. */
  static void checkSize(SignedDesign design) {
    if (design.columns > MOST_FEATURES
        || (design.isHard() && (long) design.rows * design.columns > MOST_ENTRIES)) {
      throw new IllegalArgumentException(
          "The log barrier holds dense matrices, and "
              + design.rows
              + " points of "
              + design.columns
              + " features are too many for it. Use the default method.");
    }
  }

  /** Returns {@code [Z, y]}. */
  private static Tensor rows(MarginOperator margins) {
    SignedDesign design = margins.design;
    int width = design.columns + 1;
    double[] rows = new double[design.rows * width];
    RowCursor row =
        new RowCursor(
            design.sparse != null
                ? Samples.of(design.sparse)
                : Samples.of(Objects.requireNonNull(design.dense)));
    for (int i = 0; i < design.rows; i++) {
      int length = row.moveTo(i);
      for (int k = 0; k < length; k++) {
        rows[i * width + row.index(k) - 1] = row.value(k);
      }
      rows[i * width + design.columns] = design.sign(i);
    }
    return Tensor.wrap(rows, design.rows, width);
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  Tensor multipliers() {
    // The multiplier of a lower bound is negative.
    alpha.write(Objects.requireNonNull(run.duals().get(0)).y().toDoubleArray());
    alpha.scale(-1, alpha);
    return alpha;
  }

  @Override
  Tensor weights() {
    return run.point().slice(0, margins.design.columns);
  }

  @Override
  boolean takesNewtonSteps() {
    return true;
  }

  @Override
  boolean isSpent() {
    return run.stall(List.of()).isPresent();
  }
}
