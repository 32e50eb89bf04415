package org.fenchel.glm.internal.newton;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.kernel.internal.Workers;

/** A Newton method on problems that go in step, and so share their passes over the data. */
abstract class NewtonBatch implements GlmSolver {
  final List<NewtonState> all = new ArrayList<>();

  /** The problems of the present step. */
  final List<NewtonState> live = new ArrayList<>();

  final DataPasses passes;
  final Workers workers;
  private final Workers.Task reportOne = (worker, k) -> report(live.get(k));

  NewtonBatch(List<GlmProblem> problems, DataPasses passes, Workers workers) {
    this.passes = passes;
    this.workers = workers;
    for (GlmProblem problem : problems) {
      all.add(new NewtonState(problem, all.size(), passes.device()));
    }
  }

  /** Records a problem's objective, bound and residual in its convergence state. */
  abstract void report(NewtonState state);

  final void reportLive() {
    workers.run(live.size(), reportOne);
  }

  /** Makes some problems the live ones, and returns whether there are any. */
  final boolean choose(Predicate<ConvergenceState> wanted) {
    live.clear();
    live.addAll(all);
    live.removeIf(state -> !wanted.test(state.problem.convergence));
    return !live.isEmpty();
  }

  /** Counts some work, and returns whether there is time for more. */
  final boolean spend(long work) {
    return all.get(0).problem.convergence.spend(work);
  }

  /** Counts a product with {@code X} and one with {@code Xᵀ} for each of some problems. */
  final boolean spendPasses(List<NewtonState> states) {
    return spend(2 * passes.work() * states.size());
  }

  @Override
  public final List<ConvergenceState> convergences() {
    return all.stream().map(state -> state.problem.convergence).toList();
  }

  @Override
  public final void leaveAtOrigin() {
    all.forEach(state -> state.problem.leaveAtOrigin());
  }
}
