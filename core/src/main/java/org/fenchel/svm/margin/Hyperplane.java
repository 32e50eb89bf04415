package org.fenchel.svm.margin;

import java.util.Arrays;
import org.fenchel.data.Model;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.svm.Samples;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;

/** The classifier {@code sign(w·x + b)} that a {@link MarginSvm} found. Immutable. */
public final class Hyperplane implements Model {
  private final SparseMatrix normal;
  private final int firstIndex;
  private final double b;
  private final int[] labels;
  private final int[] supportRows;

  /** Takes {@code w} as one row whose column numbers are feature indices. */
  Hyperplane(SparseMatrix normal, int firstIndex, double b, int[] labels, int[] supportRows) {
    this.normal = normal;
    this.firstIndex = firstIndex;
    this.b = b;
    this.labels = labels;
    this.supportRows = supportRows;
  }

  /** Returns the weight of each feature from {@link #firstIndex} to the data's last. */
  public double[] w() {
    double[] w = new double[normal.columns() - firstIndex];
    for (int entry = 0; entry < normal.entries(); entry++) {
      w[normal.columnIndices()[entry] - firstIndex] = normal.values()[entry];
    }
    return w;
  }

  /** Returns the index of the first weight's feature: 1, unless the data uses a feature 0. */
  public int firstIndex() {
    return firstIndex;
  }

  /** Returns the bias. */
  public double b() {
    return b;
  }

  /**
   * Returns {@code 1/‖w‖}, the distance from the hyperplane to either edge of the margin. It is
   * infinite if {@code w = 0}.
   */
  public double margin() {
    double norm = 0;
    for (double weight : normal.values()) {
      norm = Math.hypot(norm, weight);
    }
    return 1 / norm;
  }

  /** Returns the label of the positive side, then that of the other, in LIBSVM's order. */
  @Override
  public int[] labels() {
    return labels.clone();
  }

  /**
   * Returns the rows of the support vectors, ascending from 0. They are the points on or inside the
   * margin, as far as the solve's accuracy tells: those whose multiplier, as a share of the
   * largest, is above {@code y(w·x + b) − 1}.
   */
  public int[] supportRows() {
    return supportRows.clone();
  }

  /** Returns {@code w·x + b} for each point. */
  public double[] decisionValues(Samples samples) {
    RowCursor row = new RowCursor(samples);
    int[] indices = normal.columnIndices();
    double[] values = new double[samples.count()];
    for (int r = 0; r < values.length; r++) {
      int length = row.moveTo(r);
      int next = 0;
      for (int k = 0; k < length && next < indices.length; k++) {
        int index = row.index(k);
        int at =
            indices[next] == index
                ? next
                : Arrays.binarySearch(indices, next, indices.length, index);
        values[r] += at >= 0 ? normal.values()[at] * row.value(k) : 0;
        next = at >= 0 ? at + 1 : -at - 1;
      }
      values[r] += b;
    }
    return values;
  }

  /** Returns the first label where the decision value is positive, and the second elsewhere. */
  @Override
  public double[] predict(Samples samples) {
    double[] values = decisionValues(samples);
    for (int r = 0; r < values.length; r++) {
      values[r] = labels[values[r] > 0 ? 0 : 1];
    }
    return values;
  }

  @Override
  public double predict(double[] point) {
    double sum = 0;
    for (int entry = 0; entry < normal.entries(); entry++) {
      int at = normal.columnIndices()[entry] - 1;
      sum += at >= 0 && at < point.length ? normal.values()[entry] * point[at] : 0;
    }
    return labels[sum + b > 0 ? 0 : 1];
  }

  /**
   * Returns the same classifier as a model with a linear kernel. Its one vector is {@code w}
   * itself, which a sum over the support vectors would only approach.
   */
  public SvmModel toModel() {
    SparseMatrix own =
        SparseMatrix.wrap(
            normal.columns(),
            normal.rowStarts().clone(),
            normal.columnIndices().clone(),
            normal.values().clone());
    return SvmModel.classifier(
        SvmKernel.linear(),
        labels,
        new int[] {1, 0},
        own,
        new double[][] {{1}},
        new double[] {0 - b});
  }
}
