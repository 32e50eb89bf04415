package org.fenchel.kernel.internal.backend;

import java.util.List;
import org.fenchel.kernel.internal.Dense;

/** Proximal maps. A group is the elements at one position of all the arrays in a list. */
public interface ProxKernels {
  /** The sum and the maximum of the groups' Euclidean norms, computed in {@code double}. */
  record GroupNorms(double sum, double max) {}

  /** {@code out = min(max(x, low), high)}. NaN stays NaN. */
  void clamp(Dense x, double low, double high, Dense out);

  /** {@code out = x − clamp(x, −threshold, threshold)}. */
  void softThreshold(Dense x, double threshold, Dense out);

  /** {@code out = x·radius / max(radius, ‖x‖)} for each group, with a positive radius. */
  void projectGroups(List<Dense> x, double radius, List<Dense> out);

  /**
   * {@code out = x·(1 − threshold / max(threshold, ‖x‖))} for each group, with a positive
   * threshold.
   */
  void shrinkGroups(List<Dense> x, double threshold, List<Dense> out);

  GroupNorms groupNorms(List<Dense> x);
}
