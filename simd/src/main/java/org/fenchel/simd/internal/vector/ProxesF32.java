package org.fenchel.simd.internal.vector;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.tv.TvSums;

/**
 * Proximal maps over chunks. A chunk's norms stay in the cache between the passes that use them.
 */
public final class ProxesF32 implements ProxKernels {
  private final Chunks chunks;
  private final float[][] factors;
  private final double[] largest;

  public ProxesF32(Chunks chunks) {
    this.chunks = chunks;
    factors = new float[chunks.workers().threads()][0];
    largest = new double[factors.length];
  }

  @Override
  public void clamp(Dense x, double low, double high, Dense out) {
    MapF32.CLAMP.run(chunks, low, high, x, x, out);
  }

  @Override
  public void softThreshold(Dense x, double threshold, Dense out) {
    MapF32.SOFT_THRESHOLD.run(chunks, -threshold, threshold, x, x, out);
  }

  @Override
  public void projectGroups(List<Dense> x, double radius, List<Dense> out) {
    chunks.forEach(
        x.get(0).length(),
        (worker, from, to) -> {
          if (x.size() == 2) {
            PairProjectionF32.PROJECT.run(
                positive(radius), x.get(0), x.get(1), out.get(0), out.get(1), from, to);
          } else {
            scale(x, ballFactors(x, radius, worker, from, to), from, to, out);
          }
        });
  }

  @Override
  public void shrinkGroups(List<Dense> x, double threshold, List<Dense> out) {
    chunks.forEach(
        x.get(0).length(),
        (worker, from, to) -> {
          float[] factor = ballFactors(x, threshold, worker, from, to);
          MapF32.AFFINE.inPlace(-1, 1, factor, 0, to - from);
          scale(x, factor, from, to, out);
        });
  }

  private float[] ballFactors(List<Dense> x, double radius, int worker, int from, int to) {
    if (factors[worker].length == 0) {
      factors[worker] = new float[Chunks.LENGTH];
    }
    float[] factor = factors[worker];
    Arrays.fill(factor, 0, to - from, 0);
    for (int k = 0; k < x.size(); k++) {
      Dense part = x.get(k);
      ArithmeticF32.ADD_SQUARE.run(
          0, 0, part.floats(), part.offset() + from, factor, 0, factor, 0, to - from);
    }
    MapF32.BALL_FACTOR.inPlace(positive(radius), 0, factor, 0, to - from);
    return factor;
  }

  /** A radius of zero would divide zero by itself. */
  private static float positive(double radius) {
    return Math.max((float) radius, Float.MIN_VALUE);
  }

  private static void scale(List<Dense> x, float[] factor, int from, int to, List<Dense> out) {
    for (int k = 0; k < x.size(); k++) {
      Dense part = x.get(k);
      Dense target = out.get(k);
      ArithmeticF32.MULTIPLY.run(
          0,
          0,
          part.floats(),
          part.offset() + from,
          factor,
          0,
          target.floats(),
          target.offset() + from,
          to - from);
    }
  }

  @Override
  public GroupNorms groupNorms(List<Dense> x) {
    Arrays.fill(largest, 0);
    double sum =
        chunks.sum(x.get(0).length(), (worker, from, to) -> sumOfNorms(x, worker, from, to - from));
    double max = 0;
    for (double square : largest) {
      max = Math.max(max, square);
    }
    return new GroupNorms(sum, Math.sqrt(max));
  }

  private double sumOfNorms(List<Dense> x, int worker, int from, int count) {
    // The lanes, then the squared norms, then one widened part.
    int squares = TvSums.LANE_COUNT;
    int part = squares + Chunks.LENGTH;
    double[] scratch = chunks.scratch(worker, part + Chunks.LENGTH);
    Arrays.fill(scratch, 0, squares + count, 0);
    for (int k = 0; k < x.size(); k++) {
      Conversion.toDoubles(x.get(k), from, scratch, part, count);
      ArithmeticF64.ADD_SQUARE.run(0, 0, scratch, part, scratch, part, scratch, squares, count);
    }
    TvSums.NORMS.run(scratch, scratch, squares, count, scratch);
    largest[worker] = Math.max(largest[worker], TvSums.largestSquare(scratch));
    return TvSums.total(scratch, TvSums.VARIATION);
  }
}
