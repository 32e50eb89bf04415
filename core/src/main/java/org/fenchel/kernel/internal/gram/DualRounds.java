package org.fenchel.kernel.internal.gram;

import org.fenchel.kernel.internal.Dense;

/**
 * Rounds of the working-set method on a device, which keeps the point and a cache of kernel rows.
 * Only a few numbers come back from each. It serves one problem at a time.
 */
public interface DualRounds {
  /** The most members that a working set may have. */
  int LARGEST_SET = 2048;

  /** A round needs a larger violation, since it may hold gradients in {@code f32}. */
  double LEAST_VIOLATION = 1e-25;

  /**
   * The memory to take.
   *
   * @param cachedValues the most kernel values to keep. A crowded device keeps fewer
   * @param block square scratch space for the kernel among the members of a set, at least 4 of them
   */
  record Limits(int variables, Dense block, int cachedValues) {}

  /**
   * What a round is to do, from a point with this violation of optimality and these multipliers of
   * the groups' sums.
   *
   * @param tolerance the violation that may be left within the set
   * @param stepLimit the most steps of SMO
   */
  record Round(
      int setSize,
      double firstBias,
      double lastBias,
      double violation,
      double tolerance,
      int stepLimit) {}

  /** The steps of SMO that a round took, and how many variables it changed. */
  record Effort(int steps, int changed) {}

  /**
   * The gradients {@code G = t − Kβ} of one group.
   *
   * @param highest the largest of a variable that can rise
   * @param lowest the smallest of one that can fall
   * @param freeSum the sum over those that can do both, of which there are {@code free}
   */
  record Extremes(double highest, double lowest, double freeSum, int free) {}

  /**
   * The dual value, {@code Σ|β|}, the number of variables that are not zero, and the groups. With
   * one group, the second has no variables.
   */
  record Sums(double dual, double mass, int support, Extremes first, Extremes second) {}

  /** Takes a new problem. */
  void begin(DualArrays dual);

  /** Takes new bounds, variables and scores of the same problem. */
  void write(DualArrays dual);

  /** Fetches the variables and the scores. */
  void read(DualArrays dual);

  /**
   * Chooses a set that includes the worst violators, takes steps of SMO in it, and brings the
   * scores up to date.
   */
  Effort run(Round round);

  Sums sums();

  /** Returns the primal value with these biases, less the dual value. */
  double slack(double firstBias, double lastBias);
}
