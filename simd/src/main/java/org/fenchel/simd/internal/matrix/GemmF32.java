package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.matrix.BlockProductF32.MAX_ROWS;
import static org.fenchel.simd.internal.matrix.BlockProductF32.STRIDE;
import static org.fenchel.simd.internal.matrix.TileF32.COLUMNS;

import java.util.function.IntUnaryOperator;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ElementwiseF32;
import org.jspecify.annotations.Nullable;

/** The general matrix product: packs a slab of the right operand, then shares out its blocks. */
final class GemmF32 {
  /** These bound the scratch space, whatever the size of the product. */
  private static final int SLAB_DEPTH = 2048;

  private static final int SLAB_COLUMNS = 32 * COLUMNS;

  /** Fewer multiply-adds than this are not worth waking a second thread. */
  private static final long SHARED_WORK = 1 << 19;

  private static final Workers ALONE = new Workers(1);

  private final Workers workers;
  private final BlockProductF32 blocks;
  private final PanelsF32 panels = new PanelsF32();
  private final float[][] transposed;
  private @Nullable ThinGemmF32 thin;

  GemmF32(Workers workers, BlockProductF32 blocks) {
    this.workers = workers;
    this.blocks = blocks;
    transposed = new float[workers.threads()][0];
  }

  void multiply(
      double alpha,
      Dense a,
      boolean transposeA,
      Dense b,
      boolean transposeB,
      double beta,
      Dense c) {
    if (!transposeA && ThinGemmF32.suits(a, c.columns())) {
      thin().times((float) alpha, a, b, transposeB, (float) beta, c);
      return;
    }
    if (transposeA && !transposeB && ThinGemmF32.suits(b, c.rows())) {
      thin().transposeTimes((float) alpha, a, b, (float) beta, c);
      return;
    }
    int depth = transposeA ? a.rows() : a.columns();
    Workers team = c.size() * depth < SHARED_WORK ? ALONE : workers;
    // AᵀA is symmetric, so only the blocks that reach its lower triangle are computed.
    boolean symmetric = transposeA && !transposeB && a.equals(b);
    int rowBlocks = (c.rows() + MAX_ROWS - 1) / MAX_ROWS;
    for (int left = 0; left < c.columns(); left += SLAB_COLUMNS) {
      for (int k = 0; k == 0 || k < depth; k += SLAB_DEPTH) {
        panels.resize(Math.min(SLAB_DEPTH, depth - k), Math.min(SLAB_COLUMNS, c.columns() - left));
        pack(team, b, transposeB, k, left);
        int width = BlockProductF32.panelsPerTask(panels.count(), team.threads());
        int columnBlocks = (panels.count() + width - 1) / width;
        int firstTerm = k;
        int slab = left;
        team.run(
            rowBlocks * columnBlocks,
            (worker, task) -> {
              int top = task / columnBlocks * MAX_ROWS;
              int rows = Math.min(MAX_ROWS, c.rows() - top);
              int first = task % columnBlocks * width;
              int end = Math.min(first + width, panels.count());
              if (symmetric) {
                end = Math.min(end, (computedColumns(top) - slab) / COLUMNS);
              }
              if (end <= first) {
                return;
              }
              float[] block =
                  blocks.multiply(
                      worker,
                      leftRows(worker, a, transposeA, top, rows, firstTerm),
                      rows,
                      panels,
                      first,
                      end);
              int columns = Math.min(end * COLUMNS, panels.columns()) - first * COLUMNS;
              float kept = firstTerm == 0 ? (float) beta : 1;
              int column = slab + first * COLUMNS;
              store(block, (float) alpha, kept, c, top, rows, column, columns);
              if (symmetric) {
                mirror(block, (float) alpha, kept, c, top, rows, column, columns);
              }
            });
      }
    }
  }

  private ThinGemmF32 thin() {
    if (thin == null) {
      thin = new ThinGemmF32(workers);
    }
    return thin;
  }

  private void pack(Workers team, Dense b, boolean transpose, int k, int left) {
    int stride = b.columns();
    IntUnaryOperator columnStart = j -> b.offset() + (left + j) * stride + k;
    team.run(
        panels.count(),
        (worker, panel) -> {
          if (transpose) {
            panels.packColumns(panel, b.floats(), columnStart);
          } else {
            panels.packRows(panel, b.floats(), b.offset() + k * stride + left, stride);
          }
        });
  }

  /** Returns an array in which the block's rows are contiguous, and records where each begins. */
  private float[] leftRows(
      int worker, Dense a, boolean transpose, int top, int rows, int firstTerm) {
    int[] starts = blocks.rowStarts(worker);
    int stride = a.columns();
    int depth = panels.depth();
    for (int r = 0; r < rows; r++) {
      starts[r] = transpose ? r * (depth + 1) : a.offset() + (top + r) * stride + firstTerm;
    }
    if (!transpose) {
      return a.floats();
    }
    if (transposed[worker].length < rows * (depth + 1)) {
      transposed[worker] = new float[rows * (depth + 1)];
    }
    float[] source = a.floats();
    float[] target = transposed[worker];
    for (int k = 0; k < depth; k++) {
      int from = a.offset() + (firstTerm + k) * stride + top;
      for (int r = 0; r < rows; r++) {
        target[starts[r] + k] = source[from + r];
      }
    }
    return target;
  }

  private static void store(
      float[] block, float alpha, float beta, Dense c, int top, int rows, int left, int columns) {
    ElementwiseF32 loop = beta == 0 ? ArithmeticF32.SCALE : ArithmeticF32.COMBINE;
    int stride = c.columns();
    for (int r = 0; r < rows; r++) {
      int ci = c.offset() + (top + r) * stride + left;
      loop.run(alpha, beta, block, r * STRIDE, c.floats(), ci, c.floats(), ci, columns);
    }
  }

  /** Returns how many leading columns of a row are computed, in a symmetric product. */
  private static int computedColumns(int row) {
    int endOfBlock = (row / MAX_ROWS + 1) * MAX_ROWS;
    return (endOfBlock + COLUMNS - 1) / COLUMNS * COLUMNS;
  }

  /** Stores a block's transpose where nothing is computed, and rounds as {@link #store} does. */
  private static void mirror(
      float[] block, float alpha, float beta, Dense c, int top, int rows, int left, int columns) {
    float[] out = c.floats();
    for (int j = 0; j < columns; j++) {
      int start = c.offset() + (left + j) * c.columns() + top;
      for (int r = Math.max(0, computedColumns(left + j) - top); r < rows; r++) {
        float value = block[r * STRIDE + j];
        out[start + r] = beta == 0 ? value * alpha : Math.fma(value, alpha, out[start + r] * beta);
      }
    }
  }
}
