package org.fenchel.simd.internal.gram;

import static org.fenchel.simd.internal.matrix.BlockProductF32.MAX_ROWS;
import static org.fenchel.simd.internal.matrix.BlockProductF32.STRIDE;
import static org.fenchel.simd.internal.matrix.TileF32.COLUMNS;

import java.util.function.IntUnaryOperator;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.simd.internal.matrix.BlockProductF32;
import org.fenchel.simd.internal.matrix.PanelsF32;
import org.fenchel.simd.internal.vector.ArithmeticF64;
import org.fenchel.simd.internal.vector.FoldF32;
import org.fenchel.simd.internal.vector.FoldsF32;
import org.fenchel.simd.internal.vector.WideningF32;
import org.jspecify.annotations.Nullable;

/**
 * The kernel matrix of dense points. The columns are packed once, the rows are read where they lie,
 * and each block of dot products is used up while it is in the cache. Rows that are mostly zeros
 * are listed first, and cost only their other terms.
 */
public final class PackedGramF32 implements Gram {
  private static final int GROUP = 4;

  /** With fewer features, computing an entry is faster than copying its mirror image. */
  private static final int SYMMETRY_DEPTH = 200;

  /**
   * This many rows stay in the cache while they are read column by column, whatever their stride.
   */
  private static final int MIRROR_ROWS = 8;

  /**
   * A symmetric product has at least this many strips, since it computes their diagonal blocks
   * whole.
   */
  private static final int FEWEST_STRIPS = 12;

  /** This many strips of a symmetric product hold their sums along the rows at a time. */
  private static final int WAVE = 32;

  private final KernelFormula formula;
  private final Points rowPoints;
  private final Points columnPoints;
  private final Workers workers;
  private final BlockProductF32 blocks;
  private final PanelsF32 panels = new PanelsF32();
  private final NonzerosF32 nonzeros = new NonzerosF32();
  private boolean listed;
  private float[] columnNorms = new float[0];
  private @Nullable Indices selected;

  public PackedGramF32(
      KernelFormula formula,
      Points rowPoints,
      Points columnPoints,
      Workers workers,
      BlockProductF32 blocks) {
    this.formula = formula;
    this.rowPoints = rowPoints;
    this.columnPoints = columnPoints;
    this.workers = workers;
    this.blocks = blocks;
  }

  @Override
  public void selectColumns(Indices columns) {
    Dense source = (Dense) columnPoints.matrix();
    int depth = source.columns();
    selected = columns;
    panels.resize(depth, columns.length());
    if (columnNorms.length < panels.count() * COLUMNS) {
      columnNorms = new float[panels.count() * COLUMNS];
    }
    for (int j = 0; j < columns.length(); j++) {
      columnNorms[j] = (float) columnPoints.squaredNorms().get(columns.get(j));
    }
    IntUnaryOperator start = j -> source.offset() + columns.get(j) * depth;
    workers.run(
        panels.count(), (worker, panel) -> panels.packColumns(panel, source.floats(), start));
  }

  @Override
  public void compute(Indices rows, Dense out) {
    list(rows);
    BlockUse store =
        (worker, dots, top, count, left, width) -> {
          for (int r = 0; r < count; r++) {
            int oi = out.offset() + (top + r) * panels.columns() + left;
            FormulaF32.apply(
                formula,
                norm(rows, top + r),
                columnNorms,
                left,
                dots,
                r * STRIDE,
                out.floats(),
                oi,
                width);
          }
        };
    if (panels.depth() < SYMMETRY_DEPTH || !isSquare(rows)) {
      forEachBlock(rows, store);
      return;
    }
    // The matrix is symmetric to the bit, so each panel starts at the diagonal and is mirrored.
    workers.run(
        panels.count(),
        (worker, panel) -> {
          strip(worker, rows, panel * COLUMNS, rows.length(), panel, panel + 1, store);
          mirror(out.floats(), out.offset(), panel * COLUMNS, rows.length());
        });
  }

  /**
   * Compares identities, because the first {@code equals} of a record takes milliseconds to link.
   */
  @SuppressWarnings("ReferenceEquality")
  private boolean isSquare(Indices rows) {
    return rows == selected && rowPoints == columnPoints;
  }

  private static void mirror(float[] matrix, int start, int left, int size) {
    for (int top = left + COLUMNS; top < size; top += MIRROR_ROWS) {
      for (int column = left; column < left + COLUMNS; column++) {
        for (int row = top; row < Math.min(size, top + MIRROR_ROWS); row++) {
          matrix[start + column * size + row] = matrix[start + row * size + column];
        }
      }
    }
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    list(rows);
    forEachBlock(
        rows,
        addingRows(rows, coefficients, sums, (worker, values, top, count, left, width) -> {}));
  }

  /** A strip ends at the diagonal. What lies above that also counts for its mirror image. */
  @Override
  public void multiplySymmetric(Indices rows, double[] coefficients, Dense sums) {
    list(rows);
    int size = rows.length();
    int share = Math.max(1, Math.min(BlockProductF32.MAX_PANELS, size / FEWEST_STRIPS / COLUMNS));
    int strips = (panels.count() + share - 1) / share;
    float[] weights = new float[size];
    for (int r = 0; r < size; r++) {
      weights[r] = (float) coefficients[r];
    }
    double[][] mirrored = new double[Math.min(WAVE, strips)][size];
    for (int done = 0; done < strips; done += WAVE) {
      Deadline.poll((long) size * WAVE * share * COLUMNS);
      int longest = strips - 1 - done;
      int wave = Math.min(WAVE, strips - done);
      workers.run(
          wave,
          (worker, task) -> {
            int first = (longest - task) * share;
            int end = Math.min(first + share, panels.count());
            BlockUse use =
                addingRows(rows, coefficients, sums, addingColumns(weights, mirrored[task]));
            strip(worker, rows, 0, Math.min(size, end * COLUMNS), first, end, use);
          });
    }
    for (double[] part : mirrored) {
      ArithmeticF64.COMBINE.run(
          1, 1, part, 0, sums.doubles(), sums.offset(), sums.doubles(), sums.offset(), size);
    }
  }

  /** Adds a block's rows of kernel values to the sums, and passes them on, four at a time. */
  private BlockUse addingRows(Indices rows, double[] coefficients, Dense sums, BlockUse next) {
    return (worker, dots, top, count, left, width) -> {
      float[] values = blocks.fourRows(worker);
      for (int first = 0; first < count; first += GROUP) {
        int group = Math.min(GROUP, count - first);
        for (int r = 0; r < group; r++) {
          FormulaF32.apply(
              formula,
              norm(rows, top + first + r),
              columnNorms,
              left,
              dots,
              (first + r) * STRIDE,
              values,
              r * STRIDE,
              width);
        }
        for (int t = 0; t < sums.rows(); t++) {
          int si = sums.offset() + t * panels.columns() + left;
          WideningF32.ADD_FOUR.addRows(
              values,
              0,
              STRIDE,
              group,
              coefficients,
              t * rows.length() + top + first,
              sums.doubles(),
              si,
              width);
        }
        next.accept(worker, values, top + first, group, left, width);
      }
    };
  }

  /** Adds the columns that have a weight to the sums of the rows above the diagonal block. */
  private static BlockUse addingColumns(float[] weights, double[] sums) {
    double[] lanes = new double[FoldF32.WIDTH];
    return (worker, values, top, count, left, width) -> {
      int weighted = Math.min(width, weights.length - left);
      for (int r = 0; weighted > 0 && r < Math.min(count, left - top); r++) {
        sums[top + r] += FoldsF32.DOT.run(values, r * STRIDE, weights, left, weighted, lanes);
      }
    };
  }

  private void list(Indices rows) {
    listed = nonzeros.list((Dense) rowPoints.matrix(), rows);
  }

  private float norm(Indices rows, int position) {
    return (float) rowPoints.squaredNorms().get(rows.get(position));
  }

  private interface BlockUse {
    void accept(int worker, float[] block, int top, int rows, int left, int columns);
  }

  /** A task takes a strip of columns through all rows in order, which fixes the order of sums. */
  private void forEachBlock(Indices rows, BlockUse use) {
    int share = BlockProductF32.panelsPerTask(panels.count(), workers.threads());
    workers.run(
        rows.length() == 0 ? 0 : (panels.count() + share - 1) / share,
        (worker, task) ->
            strip(
                worker,
                rows,
                0,
                rows.length(),
                task * share,
                Math.min((task + 1) * share, panels.count()),
                use));
  }

  private void strip(
      int worker, Indices rows, int firstRow, int endRow, int first, int end, BlockUse use) {
    Dense source = (Dense) rowPoints.matrix();
    int width = Math.min(end * COLUMNS, panels.columns()) - first * COLUMNS;
    int[] starts = blocks.rowStarts(worker);
    for (int top = firstRow; top < endRow; top += MAX_ROWS) {
      int count = Math.min(MAX_ROWS, endRow - top);
      for (int r = 0; r < count; r++) {
        starts[r] = source.offset() + rows.get(top + r) * panels.depth();
      }
      float[] dots =
          listed
              ? blocks.multiply(worker, nonzeros, top, count, panels, first, end)
              : blocks.multiply(worker, source.floats(), count, panels, first, end);
      use.accept(worker, dots, top, count, first * COLUMNS, width);
    }
  }
}
