package org.fenchel.kernel.internal.gram;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.jspecify.annotations.Nullable;

/** A kernel matrix made of primitives: gather, multiply, apply the formula, accumulate. */
public final class ComposedGram implements Gram {
  private static final int BATCH = 64;

  private final KernelFormula formula;
  private final Points rowPoints;
  private final Points columnPoints;
  private final Workspace workspace;
  private final GramKernels kernels;
  private final Buffer rows = new Buffer();
  private final Buffer rowNorms = new Buffer();
  private final Buffer columns = new Buffer();
  private final Buffer columnNorms = new Buffer();
  private final Buffer values = new Buffer();
  private final double[] batchCoefficients = new double[BATCH];
  private Indices selected;

  public ComposedGram(
      KernelFormula formula, Points rowPoints, Points columnPoints, Workspace workspace) {
    this.formula = formula;
    this.rowPoints = rowPoints;
    this.columnPoints = columnPoints;
    this.workspace = workspace;
    this.kernels = workspace.kernels().grams(rowPoints.precision());
    this.selected = workspace.indices(0);
  }

  @Override
  public void selectColumns(Indices chosen) {
    selected = chosen;
    columnNorms.gather(columnPoints.squaredNorms(), chosen);
    if (columnPoints.matrix() instanceof Dense dense) {
      workspace.hold(columns.gather(dense, chosen));
    }
  }

  @Override
  public void compute(Indices chosen, Dense out) {
    if (rowPoints.matrix() instanceof Dense dense) {
      Dense right = columns.shaped(selected.length(), dense.columns());
      Products.gemm(1, rows.gather(dense, chosen), false, right, true, 0, out);
    } else {
      kernels.sparseDots(
          (Csr) rowPoints.matrix(), chosen, (Csr) columnPoints.matrix(), selected, out);
    }
    Dense norms = rowNorms.gather(rowPoints.squaredNorms(), chosen);
    kernels.applyFormula(formula, norms, columnNorms.shaped(selected.length(), 1), out);
  }

  @Override
  public void multiply(Indices chosen, double[] coefficients, Dense sums) {
    List<Dense> batchRows = new ArrayList<>(BATCH);
    for (int from = 0; from < chosen.length(); from += BATCH) {
      int count = Math.min(BATCH, chosen.length() - from);
      Dense batch = values.shaped(count, selected.length());
      compute(chosen.slice(from, from + count), batch);
      batchRows.clear();
      for (int r = 0; r < count; r++) {
        batchRows.add(batch.slice(r, r + 1));
      }
      for (int t = 0; t < sums.rows(); t++) {
        System.arraycopy(coefficients, t * chosen.length() + from, batchCoefficients, 0, count);
        Products.accumulate(batchRows, batchCoefficients, sums.slice(t, t + 1));
      }
    }
  }

  /** A matrix whose memory only grows. */
  private final class Buffer {
    private @Nullable Dense memory;

    Dense shaped(int height, int width) {
      Shape shape = Shape.of(height, width);
      if (memory == null || memory.length() < shape.size()) {
        memory = workspace.zeros(shape, rowPoints.precision());
      }
      return memory.view(0, shape);
    }

    Dense gather(Dense source, Indices chosen) {
      Dense out = shaped(chosen.length(), source.columns());
      kernels.gatherRows(source, chosen, out);
      return out;
    }
  }
}
