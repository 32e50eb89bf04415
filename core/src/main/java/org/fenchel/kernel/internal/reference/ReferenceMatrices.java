package org.fenchel.kernel.internal.reference;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MatrixKernels;

final class ReferenceMatrices implements MatrixKernels {
  @Override
  public void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
    gemm(alpha, a, transpose, column(x), false, beta, column(y));
  }

  @Override
  public void gemm(
      double alpha,
      Dense a,
      boolean transposeA,
      Dense b,
      boolean transposeB,
      double beta,
      Dense c) {
    int m = c.rows();
    int n = c.columns();
    int depth = transposeA ? a.rows() : a.columns();
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int k = 0; k < depth; k++) {
          sum +=
              a.get(transposeA ? k * m + i : i * depth + k)
                  * b.get(transposeB ? j * depth + k : k * n + j);
        }
        store(alpha * sum, beta, c, i * n + j);
      }
    }
  }

  @Override
  public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
    int n = c.columns();
    for (int i = 0; i < a.rows(); i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int entry = a.rowStarts().get(i); entry < a.rowStarts().get(i + 1); entry++) {
          sum += a.values().get(entry) * b.get(a.columnIndices().get(entry) * n + j);
        }
        store(alpha * sum, beta, c, i * n + j);
      }
    }
  }

  @Override
  public void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
    for (int r = 0; r < rows.size(); r++) {
      Dense row = rows.get(r);
      for (int i = 0; i < sum.length(); i++) {
        sum.set(i, sum.get(i) + coefficients[r] * row.get(i));
      }
    }
  }

  private static Dense column(Dense vector) {
    return vector.reshape(Shape.of(vector.length(), 1));
  }

  private static void store(double product, double beta, Dense out, int index) {
    out.set(index, beta == 0 ? product : product + beta * out.get(index));
  }
}
