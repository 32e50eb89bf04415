package org.fenchel.simd.internal.vector;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.simd.internal.loop.Chunks;

/** Reductions over chunks. */
public final class ReductionsF32 implements ReductionKernels {
  private final Chunks chunks;

  public ReductionsF32(Chunks chunks) {
    this.chunks = chunks;
  }

  @Override
  public double sum(Dense x) {
    return chunks.sum(x.length(), term(FoldsF32.SUM, x, x));
  }

  @Override
  public double sumAbs(Dense x) {
    return chunks.sum(x.length(), term(FoldsF32.SUM_ABS, x, x));
  }

  @Override
  public double maxAbs(Dense x) {
    return chunks.max(x.length(), term(FoldsF32.MAX_ABS, x, x));
  }

  @Override
  public double dot(Dense x, Dense y) {
    return chunks.sum(x.length(), term(FoldsF32.DOT, x, y));
  }

  @Override
  public double squaredDistance(Dense x, Dense y) {
    return chunks.sum(x.length(), term(FoldsF32.SQUARED_DISTANCE, x, y));
  }

  /** Each chunk is summed while it is still in the cache. */
  public double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z) {
    Chunks.Term dot = term(FoldsF32.DOT, out, z);
    return chunks.sum(
        out.length(),
        (worker, from, to) -> {
          ArithmeticF32.COMBINE.run(
              (float) a,
              (float) b,
              x.floats(),
              x.offset() + from,
              y.floats(),
              y.offset() + from,
              out.floats(),
              out.offset() + from,
              to - from);
          return dot.of(worker, from, to);
        });
  }

  private Chunks.Term term(FoldF32 fold, Dense x, Dense y) {
    return (worker, from, to) ->
        fold.run(
            x.floats(),
            x.offset() + from,
            y.floats(),
            y.offset() + from,
            to - from,
            chunks.scratch(worker, FoldF32.WIDTH));
  }
}
