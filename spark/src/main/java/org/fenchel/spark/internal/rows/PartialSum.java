package org.fenchel.spark.internal.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Workspace;

/**
 * The sum of some partitions' shares. Spark adds them in the order in which tasks end, so the
 * rounding errors are carried along (Knuth's two-sum), and the order shows only in the 32nd digit.
 */
final class PartialSum implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] high;
  private double[] low = new double[0];

  /** Whether any share came from the reference back end. */
  boolean reference;

  final List<String> warnings = new ArrayList<>();

  /** Makes the sum of nothing. */
  PartialSum() {
    high = new double[0];
  }

  PartialSum(double[] share, Workspace workspace) {
    high = share;
    reference = workspace.backend() == Backend.REFERENCE;
    warnings.addAll(workspace.warnings());
  }

  /** Returns the sum of both, for which it may change either. */
  PartialSum plus(PartialSum other) {
    if (high.length == 0 || other.high.length == 0) {
      return high.length == 0 ? other : this;
    }
    low = low.length == 0 ? new double[high.length] : low;
    for (int i = 0; i < high.length; i++) {
      double sum = high[i] + other.high[i];
      double taken = sum - high[i];
      low[i] += (high[i] - (sum - taken)) + (other.high[i] - taken);
      high[i] = sum;
    }
    for (int i = 0; i < other.low.length; i++) {
      low[i] += other.low[i];
    }
    reference |= other.reference;
    other.warnings.stream().filter(warning -> !warnings.contains(warning)).forEach(warnings::add);
    return this;
  }

  /** Returns the rounded sum, once nothing more is added. */
  double[] finish() {
    for (int i = 0; i < low.length; i++) {
      high[i] += Double.isFinite(high[i]) ? low[i] : 0;
    }
    return high;
  }
}
