package org.fenchel.simd.internal.vector;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;

/** Copies between host arrays of either precision. */
public final class Conversion {
  private Conversion() {}

  static void copy(Dense x, int from, int count, Dense out) {
    int xi = x.offset() + from;
    int oi = out.offset() + from;
    if (out.precision() == Precision.F64) {
      toDoubles(x, from, out.doubles(), oi, count);
    } else if (x.precision() == Precision.F32) {
      System.arraycopy(x.floats(), xi, out.floats(), oi, count);
    } else {
      narrow(x.doubles(), xi, out.floats(), oi, count);
    }
  }

  public static void toDoubles(Dense x, int from, double[] out, int oi, int count) {
    if (x.precision() == Precision.F64) {
      System.arraycopy(x.doubles(), x.offset() + from, out, oi, count);
    } else {
      WideningF32.WIDEN.run(x.floats(), x.offset() + from, out, oi, count);
    }
  }

  private static void narrow(double[] x, int xi, float[] out, int oi, int count) {
    for (int i = 0; i < count; i++) {
      out[oi + i] = (float) x[xi + i];
    }
  }
}
