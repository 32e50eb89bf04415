package org.fenchel.simd.internal.vector;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.fenchel.simd.internal.loop.Chunks;

/** Element-wise arithmetic over chunks. */
public final class VectorsF32 implements VectorKernels {
  private final Chunks chunks;

  public VectorsF32(Chunks chunks) {
    this.chunks = chunks;
  }

  @Override
  public void fill(double value, Dense out) {
    chunks.forEach(
        out.length(),
        (worker, from, to) ->
            Arrays.fill(out.floats(), out.offset() + from, out.offset() + to, (float) value));
  }

  @Override
  public void copy(Dense x, Dense out) {
    chunks.forEach(out.length(), (worker, from, to) -> Conversion.copy(x, from, to - from, out));
  }

  @Override
  public void scale(double a, Dense x, Dense out) {
    ArithmeticF32.SCALE.run(chunks, a, 0, x, x, out);
  }

  @Override
  public void combine(double a, Dense x, double b, Dense y, Dense out) {
    ArithmeticF32.COMBINE.run(chunks, a, b, x, y, out);
  }

  @Override
  public void addScaledDifference(double a, Dense x, Dense y, Dense out) {
    ArithmeticF32.ADD_DIFFERENCE.run(chunks, a, 0, x, y, out);
  }

  @Override
  public void multiply(Dense x, Dense y, Dense out) {
    ArithmeticF32.MULTIPLY.run(chunks, 0, 0, x, y, out);
  }

  @Override
  public void divide(Dense x, Dense y, Dense out) {
    ArithmeticF32.DIVIDE.run(chunks, 0, 0, x, y, out);
  }

  @Override
  public void exp(Dense x, Dense out) {
    ExpF32.EXP.run(chunks, 0, 0, x, x, out);
  }
}
