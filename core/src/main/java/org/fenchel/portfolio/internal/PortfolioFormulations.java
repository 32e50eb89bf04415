package org.fenchel.portfolio.internal;

import java.util.Arrays;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.Operators;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.Triplets;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.program.internal.interior.InteriorPointSolver;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.WarmStart;

/**
 * Starts each of the library's methods on a portfolio, stated in the form that it takes. Their
 * points need not be allowed, and an {@link Incumbent} judges them.
 */
final class PortfolioFormulations {
  /**
   * The best variance so far in a program's units. The optimum is then seldom far from 1 either
   * way.
   */
  private static final double UNITS = 10;

  private PortfolioFormulations() {}

  /** Backtracking finds the curvature among the assets held, which is far below that of all. */
  static Run projectedGradient(
      Covariance risk, WeightConstraints budget, double[] start, Site site) {
    ProblemStatement statement =
        ProblemStatement.EMPTY
            .plus(new VarianceObjective(risk, site), false)
            .plus(new FeasibleWeights(budget), true);
    return start(new ProjectedGradient().backtracking(), statement, start, site);
  }

  static Run logBarrier(Covariance risk, WeightConstraints budget, Site site) {
    int n = budget.size;
    ConvexFunction invested =
        Sets.affine(
            Operators.dense(Tensor.wrap(ProblemData.filled(n, 1), 1, n)),
            Tensor.wrap(new double[] {1}));
    ProblemStatement statement =
        ProblemStatement.EMPTY
            .plus(new VarianceObjective(risk, site), false)
            .plus(FunctionHandle.open(invested), true)
            .plus(FunctionHandle.open(Sets.box(budget.neededLow(), budget.neededCap())), true);
    double[] start = ProblemData.filled(n, 1.0 / n);
    if (budget.hasTarget) {
      double[] normal = new double[n];
      Arrays.setAll(normal, i -> -budget.tilt[i]);
      double here = WeightConstraints.dot(budget.tilt, start);
      double there = WeightConstraints.dot(budget.tilt, budget.top);
      double least = budget.roomyTilt();
      ConvexFunction earns = Sets.halfSpace(Tensor.wrap(normal), -least);
      statement = statement.plus(FunctionHandle.open(earns), true);
      // On the way to the highest return, the middle of the part that meets the target is inside.
      double share = here > least ? 0 : (1 + (least - here) / (there - here)) / 2;
      Arrays.setAll(start, i -> (1 - share) / n + share * budget.top[i]);
    }
    return start(new LogBarrier(), statement, start, site);
  }

  private static Run start(Method method, ProblemStatement statement, double[] start, Site site) {
    return EmbeddedMethod.start(method, statement.from(WarmStart.at(Tensor.wrap(start))), site);
  }

  /** States a quadratic program, whose unit is set by the best variance so far. */
  static ProgramIteration interiorPoint(
      Covariance risk,
      WeightConstraints budget,
      Measurement reached,
      Workspace workspace,
      Options options) {
    int n = budget.size;
    double unit = Math.max(reached.objective(), reached.floor()) / UNITS;
    // A target near an asset's mean leaves that tilt nearly zero, which would ruin the program's
    // scaling. The weights add up to 1, so the whole row can be lifted to lie between 1 and 2.
    double lift = Double.NEGATIVE_INFINITY;
    for (double tilt : budget.tilt) {
      lift = Math.max(lift, 1 - tilt);
    }
    Triplets q = new Triplets();
    Triplets a = new Triplets();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        q.add(i, j, risk.entries[i * n + j] / unit);
      }
      Deadline.poll(Equilibration.PER_ENTRY * n);
      a.add(0, i, 1);
      if (budget.hasTarget) {
        a.add(1, i, budget.tilt[i] + lift);
      }
    }
    int rows = budget.hasTarget ? 2 : 1;
    ProblemData form =
        new ProblemData(
            Triplets.withoutZeros(q.toMatrix(n, n)),
            new double[n],
            0,
            Triplets.withoutZeros(a.toMatrix(rows, n)),
            Arrays.copyOf(new double[] {1, budget.roomyTilt() + lift}, rows),
            Arrays.copyOf(new double[] {1, Double.POSITIVE_INFINITY}, rows),
            ProblemData.filled(n, budget.neededLow()),
            ProblemData.filled(n, budget.neededCap()));
    return InteriorPointSolver.of(form).start(new VerifiedClaims(form), workspace, options, 0);
  }
}
