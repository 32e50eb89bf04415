package org.fenchel.solver;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Tensor;

/** The result of a {@link Problem}. Only Fenchel implements it, and it may gain methods. */
public interface Solution extends Result<Tensor> {
  /**
   * Returns how far the solution is outside the constraints, relative to its size. It is 0 within
   * rounding. Otherwise there is no gap, and the objective leaves the violated constraints out. It
   * is NaN if the solve was stopped in its set-up.
   */
  double violation();

  /**
   * Returns the multiplier of each constraint, in the order of the calls to {@code subjectTo}.
   *
   * <p>For {@code Kx ∈ C} it is the {@code y}, shaped like {@code Kx}, that adds {@code Kᵀy} to the
   * gradient of the Lagrangian: positive at an upper bound and negative at a lower one. For {@link
   * org.fenchel.function.Sets#atMost Sets.atMost} it is one number, at least 0. The list is empty
   * if the method has no estimates, as with subgradients and bisection.
   */
  List<Tensor> multipliers();

  /** Returns the residuals of the optimality conditions, which the log-barrier method reports. */
  Optional<KktResiduals> kktResiduals();
}
