package org.fenchel.cli.internal.learn;

import java.util.List;
import org.fenchel.data.Model;
import org.fenchel.io.data.Encoding;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;

/**
 * A model from a file, ready to be applied to points that have its encoding. By default plain loops
 * predict, since a linear model's point costs less to predict than to read.
 */
interface LoadedModel extends AutoCloseable {
  Model model();

  Encoding encoding();

  boolean isRegression();

  /** Tells whether predictions are 1 for inliers and −1 for outliers, whatever the labels were. */
  default boolean isOneClass() {
    return false;
  }

  default Backend backend() {
    return Backend.REFERENCE;
  }

  default Precision precision() {
    return Precision.F64;
  }

  /** Returns what the user should know once all points are predicted. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  default void close() {}
}
