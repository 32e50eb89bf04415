package org.fenchel.simd.internal.vector;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.StencilKernels;
import org.fenchel.simd.internal.loop.Chunks;

/**
 * Differences along an axis, as shifted vector arithmetic. The array is a sequence of slabs, each
 * {@code extent} layers of {@code stride} elements, and a chunk is cut wherever a border falls.
 */
public final class StencilsF32 implements StencilKernels {
  private final Chunks chunks;

  public StencilsF32(Chunks chunks) {
    this.chunks = chunks;
  }

  @Override
  public void forwardDifference(Dense x, int axis, Dense out) {
    int stride = x.shape().stride(axis);
    int slab = stride * x.shape().extent(axis);
    chunks.forEach(
        x.length(),
        (worker, from, to) -> {
          for (int start = from - from % slab; start < to; start += slab) {
            int begin = Math.max(from, start);
            int end = Math.min(to, start + slab);
            int border = Math.max(begin, Math.min(end, start + slab - stride));
            ArithmeticF32.COMBINE.run(
                1,
                -1,
                x.floats(),
                x.offset() + begin + stride,
                x.floats(),
                x.offset() + begin,
                out.floats(),
                out.offset() + begin,
                border - begin);
            Arrays.fill(out.floats(), out.offset() + border, out.offset() + end, 0);
          }
        });
  }

  @Override
  public void addAdjointDifference(Dense y, int axis, Dense out) {
    int stride = y.shape().stride(axis);
    int slab = stride * y.shape().extent(axis);
    chunks.forEach(
        y.length(),
        (worker, from, to) -> {
          for (int start = from - from % slab; start < to; start += slab) {
            add(1, y, -stride, Math.max(from, start + stride), Math.min(to, start + slab), out);
            add(-1, y, 0, Math.max(from, start), Math.min(to, start + slab - stride), out);
          }
        });
  }

  private static void add(float sign, Dense y, int shift, int from, int to, Dense out) {
    if (from < to) {
      int oi = out.offset() + from;
      ArithmeticF32.COMBINE.run(
          sign,
          1,
          y.floats(),
          y.offset() + from + shift,
          out.floats(),
          oi,
          out.floats(),
          oi,
          to - from);
    }
  }
}
