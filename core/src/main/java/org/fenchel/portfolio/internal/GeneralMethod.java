package org.fenchel.portfolio.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.Operators;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.MethodState;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.WarmStart;

/** Projected gradient or the log barrier, on the portfolio stated as a general problem. */
final class GeneralMethod implements PortfolioSolver {
  private final MethodState run;
  private final HostArray array = new HostArray();

  private GeneralMethod(Method method, ProblemStatement statement, double[] start, Site site) {
    this.run = EmbeddedMethod.start(method, statement.from(WarmStart.at(Tensor.wrap(start))), site);
  }

  /** Backtracking finds the curvature among the assets held, which is far below that of all. */
  static PortfolioSolver projectedGradient(
      Covariance risk, WeightConstraints budget, double[] start, Site site) {
    ProblemStatement statement =
        ProblemStatement.EMPTY
            .plus(new VarianceObjective(risk, site), false)
            .plus(new FeasibleWeights(budget), true);
    return new GeneralMethod(new ProjectedGradient().backtracking(), statement, start, site);
  }

  static PortfolioSolver logBarrier(Covariance risk, WeightConstraints budget, Site site) {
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
    return new GeneralMethod(new LogBarrier(), statement, start, site);
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  public double[] point() {
    return array.read(run.point());
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return run.infeasibility().isPresent() ? run.infeasibility() : run.stall(history);
  }
}
