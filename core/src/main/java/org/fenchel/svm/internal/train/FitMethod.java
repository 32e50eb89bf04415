package org.fenchel.svm.internal.train;

import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.PairBlock;

/** A way to fit the decision functions of one kernel. */
public interface FitMethod extends AutoCloseable {
  /** Returns how many solvers may work side by side. */
  int lanes();

  /** Returns a lane's solver, which only one thread uses at a time. */
  Solver solver(int lane);

  /** Returns the points that may get a coefficient, in ascending order. */
  int[] candidates();

  /** Returns whether kernel values in {@code f64} have steered the solves so far. */
  boolean usedDoubles();

  @Override
  void close();

  /** Fits one pair after another. */
  interface Solver {
    /** Marks the start of a block of pairs. */
    default void begin(PairBlock block) {}

    /** Poses a function on the slots in use, among which are points of both classes. */
    DecisionFit pose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role);
  }
}
