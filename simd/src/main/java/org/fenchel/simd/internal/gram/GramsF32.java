package org.fenchel.simd.internal.gram;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.simd.internal.loop.Chunks;

/** The primitives of kernel matrices, for back ends that bring their own dense product. */
public final class GramsF32 implements GramKernels {
  private final Chunks chunks;
  private final MatrixKernels matrices;
  private final float[][] runs;

  public GramsF32(Chunks chunks, MatrixKernels matrices) {
    this.chunks = chunks;
    this.matrices = matrices;
    runs = new float[chunks.workers().threads()][0];
  }

  @Override
  public void gatherRows(Dense source, Indices rows, Dense out) {
    int width = source.columns();
    chunks.forEach(
        rows.length(),
        width,
        (worker, from, to) -> {
          for (int r = from; r < to; r++) {
            System.arraycopy(
                source.floats(),
                source.offset() + rows.get(r) * width,
                out.floats(),
                out.offset() + r * width,
                width);
          }
        });
  }

  /** The linear kernel is the dot product, and reads no norms. */
  @Override
  public void sparseDots(Csr a, Indices aRows, Csr b, Indices bRows, Dense out) {
    Gram gram =
        new InvertedGramF32(
            new KernelFormula(KernelFormula.Kind.LINEAR, 0, 0, 0),
            withoutNorms(a),
            withoutNorms(b),
            chunks.workers(),
            matrices);
    gram.selectColumns(bRows);
    gram.compute(aRows, out);
  }

  private static Points withoutNorms(Csr matrix) {
    return new Points(matrix, Dense.onHost(Shape.of(matrix.rows()), matrix.precision()));
  }

  @Override
  public void applyFormula(KernelFormula formula, Dense rowNorms, Dense columnNorms, Dense dots) {
    int width = columnNorms.length();
    chunks.forEach(
        rowNorms.length(),
        4L * width,
        (worker, from, to) -> {
          if (runs[worker].length == 0) {
            runs[worker] = new float[Chunks.LENGTH];
          }
          for (int r = from; r < to; r++) {
            for (int left = 0; left < width; left += Chunks.LENGTH) {
              int count = Math.min(Chunks.LENGTH, width - left);
              int at = dots.offset() + r * width + left;
              System.arraycopy(dots.floats(), at, runs[worker], 0, count);
              FormulaF32.apply(
                  formula,
                  (float) rowNorms.get(r),
                  columnNorms.floats(),
                  columnNorms.offset() + left,
                  runs[worker],
                  0,
                  dots.floats(),
                  at,
                  count);
            }
          }
        });
  }
}
