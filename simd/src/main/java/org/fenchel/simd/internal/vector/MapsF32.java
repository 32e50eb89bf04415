package org.fenchel.simd.internal.vector;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.SoftplusProx;
import org.fenchel.simd.internal.loop.Chunks;

/** Functions of single elements, over chunks. */
public final class MapsF32 implements MapKernels {
  /** A root found by Newton's method takes at least as long as this many simple elements. */
  private static final int ROOT_WEIGHT = 128;

  private final Chunks chunks;
  private final float[][] scratch;

  public MapsF32(Chunks chunks) {
    this.chunks = chunks;
    scratch = new float[chunks.workers().threads()][0];
  }

  @Override
  public void affine(double a, Dense x, double b, Dense out) {
    MapF32.AFFINE.run(chunks, a, b, x, x, out);
  }

  @Override
  public void minimum(Dense x, Dense y, Dense out) {
    MapLoopsF32.MINIMUM.run(chunks, 0, 0, x, y, out);
  }

  @Override
  public void maximum(Dense x, Dense y, Dense out) {
    MapLoopsF32.MAXIMUM.run(chunks, 0, 0, x, y, out);
  }

  @Override
  public void sign(Dense x, Dense out) {
    MapLoopsF32.SIGN.run(chunks, 0, 0, x, x, out);
  }

  @Override
  public void sqrt(Dense x, Dense out) {
    MapLoopsF32.SQRT.run(chunks, 0, 0, x, x, out);
  }

  @Override
  public void log(Dense x, Dense out) {
    LogF32.LOG.run(chunks, 0, 0, x, x, out);
  }

  @Override
  public void xlogy(Dense x, Dense y, Dense out) {
    chain(MapLoopsF32.LOG_ARGUMENT, LogF32.LOG, ArithmeticF32.MULTIPLY, x, y, out);
  }

  @Override
  public void hardThreshold(Dense x, double t, Dense out) {
    // Rounding the threshold down leaves every element on the same side of it.
    float nearest = (float) t;
    MapLoopsF32.HARD_THRESHOLD.run(
        chunks, nearest > t ? Math.nextDown(nearest) : nearest, 0, x, x, out);
  }

  @Override
  public void softplus(Dense x, Dense out) {
    chain(MapLoopsF32.NEGATIVE_MAGNITUDE, ExpF32.EXP, LogF32.SOFTPLUS_FROM_EXP, x, x, out);
  }

  @Override
  public void sigmoid(Dense x, Dense out) {
    chain(MapLoopsF32.NEGATIVE_MAGNITUDE, ExpF32.EXP, MapLoopsF32.SIGMOID_FROM_EXP, x, x, out);
  }

  @Override
  public void softplusProx(double gamma, Dense x, Dense out) {
    SoftplusProx prox = new SoftplusProx(gamma);
    chunks.forEach(
        out.length(),
        ROOT_WEIGHT,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            out.set(i, prox.at(x.get(i)));
          }
        });
  }

  @Override
  public double max(Dense x) {
    float[] xs = x.floats();
    return chunks.signedMax(
        x.length(),
        (worker, from, to) -> {
          int xi = x.offset() + from;
          return LargestF32.LARGEST.run(
              xs, xi, xs, xi, to - from, chunks.scratch(worker, FoldF32.WIDTH));
        });
  }

  /**
   * {@code out = last(x, middle(first(x, y)))}, a chunk at a time so that it stays in the cache.
   */
  private void chain(
      ElementwiseF32 first,
      ElementwiseF32 middle,
      ElementwiseF32 last,
      Dense x,
      Dense y,
      Dense out) {
    chunks.forEach(
        out.length(),
        (worker, from, to) -> {
          int n = to - from;
          if (scratch[worker].length < n) {
            scratch[worker] = new float[Chunks.LENGTH];
          }
          float[] between = scratch[worker];
          int xi = x.offset() + from;
          first.run(0, 0, x.floats(), xi, y.floats(), y.offset() + from, between, 0, n);
          middle.inPlace(0, 0, between, 0, n);
          last.run(0, 0, x.floats(), xi, between, 0, out.floats(), out.offset() + from, n);
        });
  }
}
