package org.fenchel.svm.internal.decision;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.MirroredMatrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.jspecify.annotations.Nullable;

/**
 * Decisions from a point's kernel values with all support vectors, summed on the host for only
 * those pairs that are asked for. That suits many classes, or one point.
 */
public final class KernelRowSums extends PointDecisions {
  /** With more classes, the few sums that voting needs cost less than all of them in vectors. */
  private static final int MANY_CLASSES = 64;

  private final double[] values;
  private @Nullable MirroredMatrix rows;

  public KernelRowSums(DecisionFunctions functions) {
    super(functions);
    values = new double[functions.vectors()];
  }

  /** Returns whether batches are decided faster in this way. */
  public static boolean suits(DecisionFunctions functions) {
    return functions.classes() > MANY_CLASSES && functions.vectors() > 0;
  }

  /** Takes a point's kernel values from a row of a matrix on the host. */
  public KernelRowSums load(Dense matrix, int row) {
    for (int v = 0; v < values.length; v++) {
      values[v] = matrix.get(row * values.length + v);
    }
    return this;
  }

  /**
   * Decides a batch, given the matrix with the batch as rows and the support vectors as columns.
   */
  public void decide(
      Gram gram, Indices batch, Precision precision, Workspace workspace, Sink sink) {
    if (rows == null || rows.host.rows() < batch.length() || rows.host.precision() != precision) {
      rows = new MirroredMatrix(batch.length(), values.length, precision, workspace);
    }
    gram.compute(batch, rows.device.slice(0, batch.length()));
    rows.download(batch.length());
    for (int point = 0; point < batch.length(); point++) {
      sink.accept(point, load(rows.host, point));
    }
  }

  @Override
  double sum(int ofClass, int other) {
    double[] coefficients = functions.coefficients(ofClass);
    int count = functions.count(ofClass);
    int start = functions.start(ofClass);
    double sum = 0;
    for (int v = 0; v < count; v++) {
      sum += values[start + v] * coefficients[other * count + v];
    }
    return sum;
  }
}
