package org.fenchel.glm.internal.workingset;

import java.util.Arrays;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.data.internal.SparseColumns;
import org.fenchel.glm.internal.coordinate.GramQuadratic;
import org.fenchel.glm.internal.coordinate.HessianWeights;
import org.fenchel.glm.internal.coordinate.QuadraticModel;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.linalg.internal.MatrixBuffer;

/**
 * Keeps the Hessian of a working set in a {@link GramQuadratic}. Under the squared loss, a column's
 * products are computed once, when it joins the set.
 */
final class WorkingSetGram {
  /** Dense columns are multiplied in bands of so many rows. */
  private static final int BAND = 512;

  /** So many columns at once, against those before them, keep most of the symmetry's saving. */
  private static final int BLOCK = 256;

  private final ColumnProducts design;
  private final FeatureWorkingSet set;
  private final HessianWeights curvature;
  private final GramQuadratic model;
  private final double[] scatter;
  private final MatrixBuffer panel;
  private final MatrixBuffer block;

  /** So many leading slots have their entries. */
  private int known;

  WorkingSetGram(ColumnProducts design, FeatureWorkingSet set, HessianWeights curvature) {
    this.design = design;
    this.set = set;
    this.curvature = curvature;
    model = new GramQuadratic(design.columns.count, design.host);
    scatter = new double[design.columns.rows];
    panel = new MatrixBuffer(design.host);
    block = new MatrixBuffer(design.host);
  }

  /** Follows the working set, which has shed members. */
  void compact() {
    int[] former = set.formerSlots;
    double[][] hessian = model.hessian(known, known);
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

  /** Returns the model at a point with this gradient, by slot, and the current curvature. */
  QuadraticModel load(double[] gradient) {
    int m = set.size;
    known = curvature.constant ? known : 0;
    double[][] hessian = model.hessian(m, known);
    if (design.columns instanceof SparseColumns sparse) {
      multiply(sparse, hessian);
    } else if (known < m) {
      multiply((DenseColumns) design.columns, hessian);
    }
    double[] means = curvature.means;
    for (int k = known; k < m; k++) {
      for (int l = 0; l <= k; l++) {
        hessian[k][l] -= means[k] * means[l] * curvature.total();
        hessian[l][k] = hessian[k][l];
      }
    }
    known = m;
    model.load(gradient, m);
    return model;
  }

  private void multiply(SparseColumns columns, double[][] hessian) {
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

  private void multiply(DenseColumns columns, double[][] hessian) {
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
}
