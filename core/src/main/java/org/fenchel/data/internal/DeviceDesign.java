package org.fenchel.data.internal;

import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DesignMatrix} on the back end's device: in full, or if it is sparse, by rows and by
 * columns in {@code f64}.
 *
 * <p>The copy that stays there may be {@code f32}. Exact passes on the host then rebuild a block of
 * rows at a time in {@code f64}, which is quick and saves twice the memory again.
 */
public final class DeviceDesign implements DenseRows {
  /** A block has about so many elements, to stay in cache between its two products. */
  private static final int BLOCK_ELEMENTS = 1 << 19;

  private static final int ROWS_PER_TASK = 64;

  private final DesignMatrix design;
  private final Workspace workspace;
  private final Matrix working;
  private final Matrix exact;
  private final @Nullable Csr transpose;
  private final boolean streamed;
  private final int blockRows;
  private final double[][] expanded;

  public DeviceDesign(DesignMatrix design, Precision precision, Workspace workspace) {
    this.design = design;
    this.workspace = workspace;
    int width = design.width();
    expanded = new double[design.workers().threads()][width];
    streamed = precision == Precision.F32 && workspace.isOnHost() && design.isFull();
    blockRows =
        streamed ? Math.min(design.count(), Math.max(1, BLOCK_ELEMENTS / width)) : design.count();
    if (!design.isFull()) {
      Site site = new Site(workspace, Precision.F64);
      transpose = site.hold(design.rows().transpose());
      exact = site.hold(design.rows().withBias());
      working = exact;
      return;
    }
    transpose = null;
    Dense placed =
        workspace.zeros(Shape.of(design.count(), width), streamed ? precision : Precision.F64);
    placed.setRowsOnHost((part, top) -> fill(part, top, null, null));
    Dense rounded = workspace.place(placed, precision);
    exact = streamed ? workspace.zeros(Shape.of(blockRows, width), Precision.F64) : placed;
    working = rounded;
    workspace.hold(rounded);
  }

  /** Returns the columns of sparse data. */
  public Csr transpose() {
    return Objects.requireNonNull(transpose);
  }

  @Override
  public Precision precision() {
    return working.precision();
  }

  @Override
  public double[] typicalSquares(int stride) {
    double[] typical = new double[design.width()];
    double[] row = new double[typical.length];
    int[] seen = new int[typical.length];
    for (int i = 0; i < design.count(); i += stride) {
      design.expand(i, row);
      for (int j = 0; j < row.length; j++) {
        typical[j] += row[j] * row[j];
        seen[j] += row[j] != 0 ? 1 : 0;
      }
    }
    for (int j = 0; j < row.length; j++) {
      typical[j] /= Math.max(1, seen[j]);
    }
    return typical;
  }

  @Override
  public DesignMatrix design() {
    return design;
  }

  /** Returns all rows, in the precision of products with the Hessian. */
  public Matrix working() {
    return working;
  }

  public int blockRows() {
    return blockRows;
  }

  /** Returns up to {@link #blockRows} rows in {@code f64}, which the next call may overwrite. */
  public Matrix exactBlock(int first) {
    if (!streamed) {
      return exact;
    }
    Dense block = ((Dense) exact).slice(0, Math.min(blockRows, design.count() - first));
    fill(block, first, null, null);
    return block;
  }

  @Override
  public Workspace host() {
    return new Workspace(workspace.backend(), workspace.kernels().host(), List.of());
  }

  /** Without a list, it takes the rows from {@code first} on. */
  @Override
  public void fill(Dense target, int first, int @Nullable [] listed, double @Nullable [] scales) {
    int count = target.rows();
    design
        .workers()
        .run(
            (count + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
            (worker, task) -> {
              double[] row = expanded[worker];
              for (int r = task * ROWS_PER_TASK;
                  r < Math.min(count, (task + 1) * ROWS_PER_TASK);
                  r++) {
                design.expand(listed == null ? first + r : listed[first + r], row);
                if (scales != null) {
                  scale(scales[first + r], row);
                }
                target.set(r * row.length, row);
              }
            });
  }

  private static void scale(double factor, double[] row) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= factor;
    }
  }
}
