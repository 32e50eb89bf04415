package org.fenchel.simd.internal.gram;

import java.util.Arrays;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ExpF32;
import org.fenchel.simd.internal.vector.MapF32;

/** Turns a run of dot products into kernel values. */
final class FormulaF32 {
  private FormulaF32() {}

  /**
   * Writes the values to {@code out}, which must not overlap the dot products, and overwrites
   * those.
   */
  static void apply(
      KernelFormula formula,
      float rowNorm,
      float[] columnNorms,
      int ni,
      float[] dots,
      int di,
      float[] out,
      int oi,
      int n) {
    float gamma = (float) formula.gamma();
    float coef0 = (float) formula.coef0();
    switch (formula.kind()) {
      case LINEAR -> System.arraycopy(dots, di, out, oi, n);
      case POLYNOMIAL -> {
        MapF32.AFFINE.inPlace(gamma, coef0, dots, di, n);
        power(dots, di, formula.degree(), out, oi, n);
      }
      case RBF ->
          RbfF32.RBF.run(
              RbfF32.slope(formula.gamma()), rowNorm, dots, di, columnNorms, ni, out, oi, n);
      case SIGMOID -> {
        MapF32.AFFINE.inPlace(2 * gamma, 2 * coef0, dots, di, n);
        ExpF32.EXP.inPlace(0, 0, dots, di, n);
        MapF32.TANH_FROM_EXP.run(0, 0, dots, di, dots, di, out, oi, n);
      }
    }
  }

  /** Squares for each bit of the degree after the highest, and multiplies where it is set. */
  private static void power(float[] base, int bi, int degree, float[] out, int oi, int n) {
    if (degree == 0) {
      Arrays.fill(out, oi, oi + n, 1);
      return;
    }
    System.arraycopy(base, bi, out, oi, n);
    for (int bit = Integer.highestOneBit(degree) >> 1; bit > 0; bit >>= 1) {
      ArithmeticF32.MULTIPLY.inPlace(0, 0, out, oi, n);
      if ((degree & bit) != 0) {
        ArithmeticF32.MULTIPLY.run(0, 0, out, oi, base, bi, out, oi, n);
      }
    }
  }
}
