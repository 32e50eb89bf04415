package org.fenchel.portfolio.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.solver.internal.Iteration;

/** A method at work on one portfolio. */
interface PortfolioIteration extends Iteration {
  /** Returns the weights of the last measurement. */
  double[] weights();

  /** Returns the name of the method that is running. */
  String name();

  default Precision precision() {
    return Precision.F64;
  }
}
