package org.fenchel.simd.internal.matrix;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.Storage;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.vector.Conversion;
import org.fenchel.simd.internal.vector.WideningF32;

/** Matrix products. All but GEMM are limited by memory, and sum in {@code double} at no cost. */
public final class MatricesF32 implements MatrixKernels {
  /** This many sums stay in the first-level cache while rows stream past. */
  private static final int STRIP = 2048;

  /** A transposed product is split by rows into at most this many partial sums. */
  private static final int MAX_BANDS = 16;

  private final Chunks chunks;
  private final GemmF32 gemm;
  private final HeldSparseF32 held;
  private double[] coefficients = new double[0];
  private double[] partialSums = new double[0];

  public MatricesF32(Chunks chunks, BlockProductF32 blocks) {
    this.chunks = chunks;
    this.gemm = new GemmF32(chunks.workers(), blocks);
    this.held = new HeldSparseF32(chunks);
  }

  @Override
  public void hold(Csr matrix) {
    held.hold(matrix);
  }

  @Override
  public void release(Storage storage) {
    held.release(storage);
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
    gemm.multiply(alpha, a, transposeA, b, transposeB, beta, c);
  }

  @Override
  public void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
    if (transpose) {
      combineRows(alpha, a, x, beta, y);
      return;
    }
    int width = a.columns();
    chunks.forEach(
        (a.rows() - 1 + FourDotsF32.ROWS) / FourDotsF32.ROWS,
        (long) FourDotsF32.ROWS * width,
        (worker, from, to) -> {
          double[] dots = chunks.scratch(worker, FourDotsF32.SCRATCH);
          for (int top = FourDotsF32.ROWS * from;
              top < FourDotsF32.ROWS * to;
              top += FourDotsF32.ROWS) {
            // Missing rows repeat the last one.
            int last = Math.min(FourDotsF32.ROWS, a.rows() - top) - 1;
            int ai = a.offset() + top * width;
            FourDotsF32.DOTS.run(
                a.floats(),
                ai,
                ai + Math.min(1, last) * width,
                ai + Math.min(2, last) * width,
                ai + last * width,
                x.floats(),
                x.offset(),
                width,
                dots);
            for (int r = 0; r <= last; r++) {
              store(alpha * dots[r], beta, y.floats(), y.offset() + top + r);
            }
          }
        });
  }

  /**
   * {@code Aᵀx} is a sum of rows. Wide matrices are split by columns, and narrow ones by rows too.
   */
  private void combineRows(double alpha, Dense a, Dense x, double beta, Dense y) {
    int height = a.rows();
    int width = a.columns();
    int strips = (width + STRIP - 1) / STRIP;
    int bands =
        (int)
            Math.max(1, Math.min(MAX_BANDS / Math.max(1, strips), a.size() / (8 * Chunks.LENGTH)));
    if (coefficients.length < height) {
      coefficients = new double[height];
    }
    if (partialSums.length < bands * width) {
      partialSums = new double[bands * width];
    }
    Conversion.toDoubles(x, 0, coefficients, 0, height);
    chunks
        .workers()
        .run(
            bands * strips,
            (worker, task) -> {
              int band = task / strips;
              int top = (int) ((long) height * band / bands);
              int rows = (int) ((long) height * (band + 1) / bands) - top;
              int left = task % strips * STRIP;
              int length = Math.min(STRIP, width - left);
              int si = band * width + left;
              Arrays.fill(partialSums, si, si + length, 0);
              WideningF32.ADD_FOUR.addRows(
                  a.floats(),
                  a.offset() + top * width + left,
                  width,
                  rows,
                  coefficients,
                  top,
                  partialSums,
                  si,
                  length);
            });
    for (int column = 0; column < width; column++) {
      double sum = 0;
      for (int band = 0; band < bands; band++) {
        sum += partialSums[band * width + column];
      }
      store(alpha * sum, beta, y.floats(), y.offset() + column);
    }
  }

  @Override
  public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
    int width = c.columns();
    SortedBandsF32 sorted = width == 1 ? held.sorted(a) : null;
    if (sorted != null) {
      sorted.times(alpha, b, beta, c);
      return;
    }
    // A row that repeats another is not read, and costs about an eighth.
    boolean stencil = width == 1 && 2 * a.repeats().cardinality() > a.rows();
    long weight =
        (2 + 4L * a.values().length() / Math.max(1, a.rows()))
            * (1 + width / 4)
            / (stencil ? 8 : 1);
    chunks.forEach(
        a.rows(),
        weight,
        (worker, from, to) -> {
          if (width == 1) {
            SparseRowsF32.times(alpha, a, from, to, b, beta, c, chunks.scratch(worker, to - from));
            return;
          }
          double[] sums = chunks.scratch(worker, width);
          for (int row = from; row < to; row++) {
            SparseRowsF32.combine(a, row, b, sums);
            for (int j = 0; j < width; j++) {
              store(alpha * sums[j], beta, c.floats(), c.offset() + row * width + j);
            }
          }
        });
  }

  @Override
  public void accumulate(List<Dense> rows, double[] weights, Dense sum) {
    int length = sum.length();
    Workers workers = chunks.workers();
    int shares = (long) length * rows.size() < 4 * Chunks.LENGTH ? 1 : workers.threads();
    int strips = ((length + STRIP - 1) / STRIP + shares - 1) / shares * shares;
    workers.run(
        strips,
        (worker, strip) -> {
          int from = (int) ((long) length * strip / strips) & -16;
          int to =
              strip + 1 == strips ? length : (int) ((long) length * (strip + 1) / strips) & -16;
          for (int r = 0; r < rows.size(); r += 4) {
            addFour(rows, weights, r, from, to, sum);
          }
        });
  }

  private static void addFour(
      List<Dense> rows, double[] weights, int r, int from, int to, Dense sum) {
    int last = rows.size() - 1;
    Dense w = rows.get(r);
    Dense x = rows.get(Math.min(r + 1, last));
    Dense y = rows.get(Math.min(r + 2, last));
    Dense z = rows.get(Math.min(r + 3, last));
    WideningF32.ADD_FOUR.run(
        weights[r],
        w.floats(),
        w.offset() + from,
        r + 1 > last ? 0 : weights[r + 1],
        x.floats(),
        x.offset() + from,
        r + 2 > last ? 0 : weights[r + 2],
        y.floats(),
        y.offset() + from,
        r + 3 > last ? 0 : weights[r + 3],
        z.floats(),
        z.offset() + from,
        sum.doubles(),
        sum.offset() + from,
        to - from);
  }

  private static void store(double product, double beta, float[] out, int index) {
    out[index] = (float) (beta == 0 ? product : product + beta * out[index]);
  }
}
