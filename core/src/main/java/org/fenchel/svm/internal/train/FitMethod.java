package org.fenchel.svm.internal.train;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.PairBlock;
import org.jspecify.annotations.Nullable;

/** A way to fit the decision functions of one kernel, with a solver for each lane. */
public abstract class FitMethod implements AutoCloseable {
  final Options options;
  private final List<Workspace> workspaces = new ArrayList<>();
  private final @Nullable Solver[] solvers;

  /** Fits one pair after another. */
  interface Solver {
    /** Marks the start of a block of pairs. */
    void begin(PairBlock block);

    /** Poses a function on the slots in use, among which are points of both classes. */
    DecisionFit pose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role);

    /** Frees its memory on the device. */
    void release();
  }

  FitMethod(int lanes, Options options, Workspace workspace) {
    this.options = options;
    workspaces.add(workspace);
    while (workspaces.size() < lanes) {
      workspaces.add(workspace.forLane(options.threads()));
    }
    solvers = new Solver[lanes];
  }

  abstract Solver newSolver(Workspace own);

  /** Returns the points that may get a coefficient, in ascending order. */
  public abstract int[] candidates();

  /** Returns whether kernel values in {@code f64} have steered the solves so far. */
  public abstract boolean usedDoubles();

  final int lanes() {
    return solvers.length;
  }

  /** Returns a lane's solver, which only one thread uses at a time. */
  final Solver solver(int lane) {
    Solver found = solvers[lane];
    if (found == null) {
      found = newSolver(workspaces.get(lane));
      solvers[lane] = found;
    }
    return found;
  }

  @Override
  public final void close() {
    for (Solver solver : solvers) {
      if (solver != null) {
        solver.release();
      }
    }
    workspaces.subList(1, workspaces.size()).forEach(Workspace::close);
  }
}
