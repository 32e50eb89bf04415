package org.fenchel.kernel.internal.backend;

/** The two scans that each step of sequential minimal optimisation makes. They run on the host. */
public interface SmoKernels {
  /**
   * Moves the gradient by {@code −step·(K[i] − K[j])}, and returns the variable with the largest
   * gradient among those that can increase, or −1 if none can. Ties go to the first.
   */
  int updateAndSelect(SmoBlock block, int i, int j, double step);

  /**
   * Returns the variable that can decrease and, paired with {@code i}, gains the most, {@code (Gᵢ −
   * Gⱼ)² / curvature}. Ties go to the first. Returns −1 if no {@code Gᵢ − Gⱼ} exceeds the
   * tolerance.
   */
  int selectPartner(SmoBlock block, int i, double tolerance);
}
