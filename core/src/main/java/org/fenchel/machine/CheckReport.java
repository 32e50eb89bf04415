package org.fenchel.machine;

import java.util.List;

/**
 * How a back end's kernels compared with the reference.
 *
 * @param comparisons the number of cases, each at one size and precision
 * @param failures one sentence for each case that differed
 */
public record CheckReport(int comparisons, List<String> failures) {
  /** Returns whether every case agreed. */
  public boolean passed() {
    return failures.isEmpty();
  }
}
