package org.fenchel.regression.internal;

import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.internal.Iteration;

/** A method that fits one set of rows. It keeps its point from one penalty to the next. */
interface Fitter extends Iteration {
  /** Sets the penalty. It is called before the first measurement. */
  void weigh(Strength strength);

  /** Returns the point that was measured last, in the caller's units. */
  Fit fit();

  String name();

  /** Returns the most iterations that one penalty should take. */
  long iterationLimit();

  default Precision precision() {
    return Precision.F64;
  }

  /** Returns what the user should know about the fit. */
  default List<String> warnings() {
    return List.of();
  }
}
