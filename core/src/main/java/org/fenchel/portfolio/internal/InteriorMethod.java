package org.fenchel.portfolio.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramRun;
import org.fenchel.program.internal.Triplets;
import org.fenchel.program.internal.interior.InteriorPointSolver;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;

/** The interior-point method, on the portfolio stated as a quadratic program. */
final class InteriorMethod implements PortfolioSolver {
  /** That variance in the program's units. The optimum is then seldom far from 1 either way. */
  private static final double UNITS = 10;

  private final ProgramRun run;

  /** Takes the best variance so far, which sets the program's unit. */
  InteriorMethod(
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
    this.run = InteriorPointSolver.of(form).start(form, workspace, options, 0);
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  public double[] point() {
    return run.primal();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return run.stall(history);
  }
}
