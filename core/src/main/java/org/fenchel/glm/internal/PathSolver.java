package org.fenchel.glm.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.glm.internal.bound.Separation;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.internal.Iteration;

/** A method that fits one set of rows. It keeps its point from one penalty to the next. */
public interface PathSolver extends Iteration {
  /** Sets the penalty. It is called before the first measurement. */
  void setPenalty(ElasticNet elasticNet);

  /** Returns the point that was measured last, in the caller's units. */
  Coefficients fit();

  /** Returns the objective of that point, even if its measurement was then abandoned. */
  double objective();

  String name();

  /** Returns whether a back end of products, BLAS or CUDA, would do most of the arithmetic. */
  boolean uses(Backend backend);

  /** Returns whether what is left of the gap is mostly the allowance for rounding. */
  boolean isAtRounding();

  /** Returns how the classes are separated, if there is no finite optimum. It may take long. */
  default Optional<Separation> separation() {
    return Optional.empty();
  }

  /** Returns the most iterations that one penalty should take. */
  @Override
  long iterationLimit();

  /** Returns what the user should know about the fit. */
  default List<String> warnings() {
    return List.of();
  }
}
