package org.fenchel.glm.internal.workingset;

import java.util.Arrays;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.data.internal.SparseColumns;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;

/**
 * The model with its Hessian stored, so that a coordinate step costs one row of it and never
 * touches the data. Under the squared loss, a column's products are computed once, when it joins
 * the set.
 */
final class GramQuadratic extends QuadraticModel {
  /** Dense columns are multiplied in bands of so many rows. */
  private static final int BAND = 512;

  /** So many columns at once, against those before them, keep most of the symmetry's saving. */
  private static final int BLOCK = 256;

  private final FaceNewton newton;
  private final double[] slopes;
  private final double[] saved;
  private final double[] scatter;
  private final MatrixBuffer panel;
  private final MatrixBuffer block;
  private double[][] hessian = new double[0][];

  /** So many leading slots have their entries. */
  private int known;

  GramQuadratic(ColumnProducts design, FeatureWorkingSet set, HessianWeights curvature) {
    super(design, set, curvature);
    newton = new FaceNewton(design.host);
    slopes = new double[diagonal.length];
    saved = new double[diagonal.length];
    scatter = new double[design.columns.rows];
    panel = new MatrixBuffer(design.host);
    block = new MatrixBuffer(design.host);
  }

  /** Follows the working set, which has shed members. */
  void compact() {
    int[] former = set.formerSlots;
    int kept = 0;
    while (curvature.constant && kept < set.size && former[kept] < known) {
      kept++;
    }
    for (int k = 0; k < kept; k++) {
      double[] row = hessian[former[k]];
      hessian[former[k]] = hessian[k];
      hessian[k] = row;
      for (int l = 0; l < kept; l++) {
        row[l] = row[former[l]];
      }
    }
    known = kept;
  }

  @Override
  void load(double[] gradient) {
    int m = set.size;
    known = curvature.constant ? known : 0;
    if (m > hessian.length) {
      double[][] larger = new double[Math.min(diagonal.length, m + m / 2)][];
      for (int k = 0; k < larger.length; k++) {
        larger[k] =
            k < known ? Arrays.copyOf(hessian[k], larger.length) : new double[larger.length];
      }
      hessian = larger;
    }
    if (design.columns instanceof SparseColumns sparse) {
      multiply(sparse);
    } else if (known < m) {
      multiply((DenseColumns) design.columns);
    }
    double[] means = curvature.means;
    for (int k = known; k < m; k++) {
      for (int l = 0; l <= k; l++) {
        hessian[k][l] -= means[k] * means[l] * curvature.total;
        hessian[l][k] = hessian[k][l];
      }
    }
    known = m;
    for (int k = 0; k < m; k++) {
      diagonal[k] = hessian[k][k];
    }
    System.arraycopy(gradient, 0, slopes, 0, m);
  }

  private void multiply(SparseColumns columns) {
    long entries = 0;
    for (int k = 0; k < known; k++) {
      entries += columns.entries(set.members[k]);
    }
    for (int k = known; k < set.size; k++) {
      entries += columns.entries(set.members[k]);
      Deadline.poll(2 * entries);
      columns.add(set.members[k], 1, curvature.weights.doubles(), scatter);
      for (int l = 0; l <= k; l++) {
        hessian[k][l] = columns.dot(set.members[l], scatter);
      }
      columns.erase(set.members[k], scatter);
    }
  }

  private void multiply(DenseColumns columns) {
    int m = set.size;
    for (int k = known; k < m; k++) {
      Arrays.fill(hessian[k], 0, k + 1, 0);
    }
    for (int top = 0; top < columns.rows; top += BAND) {
      Dense band = gather(columns, top, Math.min(BAND, columns.rows - top));
      for (int from = known; from < m; from += BLOCK) {
        int to = Math.min(m, from + BLOCK);
        Dense products = block.matrix(to - from, to);
        Products.gemm(1, band.slice(from, to), false, band.slice(0, to), true, 0, products);
        Deadline.poll(2L * products.length() * band.columns());
        double[] sums = products.doubles();
        for (int k = from; k < to; k++) {
          double[] row = hessian[k];
          for (int l = 0, start = (k - from) * to; l <= k; l++) {
            row[l] += sums[start + l];
          }
        }
      }
    }
  }

  /** Returns a band of the members, each as a row, times the roots of the weights. */
  private Dense gather(DenseColumns columns, int top, int length) {
    Dense band = panel.matrix(set.size, length);
    double[] values = band.doubles();
    for (int i = 0; i < length; i++) {
      scatter[i] = Math.sqrt(curvature.weights.get(top + i));
    }
    for (int k = 0; k < set.size; k++) {
      columns.copy(set.members[k], top, length, values, k * length);
      for (int i = 0; !curvature.constant && i < length; i++) {
        values[k * length + i] *= scatter[i];
      }
    }
    return band;
  }

  @Override
  double slope(int slot) {
    return slopes[slot];
  }

  @Override
  void move(int slot, double step) {
    // Two whole arrays under one index are a loop that the compiler vectorises by itself.
    double[] row = hessian[slot];
    double[] g = slopes;
    for (int k = 0, m = known; k < m; k++) {
      g[k] += step * row[k];
    }
  }

  @Override
  void save() {
    System.arraycopy(slopes, 0, saved, 0, known);
  }

  @Override
  void restore() {
    System.arraycopy(saved, 0, slopes, 0, known);
  }

  @Override
  long sweepCost() {
    return 2L * known * known;
  }

  @Override
  double sweepsPerNewtonStep(int faceSize) {
    return 10 + faceSize / 16.0;
  }

  @Override
  boolean descend(ActiveFace face, double l2, double accuracy) {
    return newton.descend(hessian, l2, face);
  }
}
