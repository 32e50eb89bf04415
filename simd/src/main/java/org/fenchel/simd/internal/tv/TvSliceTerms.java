package org.fenchel.simd.internal.tv;

import static org.fenchel.simd.internal.loop.LanesF64.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF64.SUMS;
import static org.fenchel.simd.internal.loop.LanesF64.SUM_LANES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.simd.internal.loop.Loop;

/**
 * What the axis between slices adds to a row's share of a duality gap. The squares of its weighted
 * difference and of its field join those of the voxels from {@code start}. Its part of {@code ∇ᵀp}
 * joins the field row above, which {@link TvSums.Terms} then adds to the other parts.
 */
public final class TvSliceTerms extends Loop {
  public static final TvSliceTerms TERMS = new TvSliceTerms();

  private TvSliceTerms() {}

  /** The image one slice on, and the field between slices here and one slice back. */
  static final class Rows {
    final double[] behind;
    final double[] through;
    final double[] before;

    Rows(int width) {
      behind = new double[width + 1];
      through = new double[width];
      before = new double[width];
    }
  }

  void run(
      double w,
      Rows slices,
      TvSums.Rows rows,
      double[] gradient,
      double[] field,
      int start,
      int n) {
    int done = isWide(n) ? n & -SUM_LANES : 0;
    if (done > 0) {
      wide(w, slices, rows, gradient, field, start, done);
    }
    for (int i = done; i < n; i++) {
      double pz = slices.through[i];
      double gz = (slices.behind[i] - rows.image[i]) * w;
      rows.above[i] = Math.fma(slices.before[i] - pz, w, rows.above[i]);
      gradient[start + i] = Math.fma(gz, gz, gradient[start + i]);
      field[start + i] = Math.fma(pz, pz, field[start + i]);
    }
  }

  private static void wide(
      double w,
      Rows slices,
      TvSums.Rows rows,
      double[] gradient,
      double[] field,
      int start,
      int n) {
    DoubleVector weight = EXACT_SUM.cast(DoubleVector.broadcast(SUMS, w));
    for (int i = 0; i < n; i += SUM_LANES) {
      DoubleVector pz = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, slices.through, i));
      DoubleVector gz =
          EXACT_SUM
              .cast(DoubleVector.fromArray(SUMS, slices.behind, i))
              .sub(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.image, i)))
              .mul(weight);
      EXACT_SUM
          .cast(DoubleVector.fromArray(SUMS, slices.before, i))
          .sub(pz)
          .fma(weight, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.above, i)))
          .intoArray(rows.above, i);
      gz.fma(gz, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, gradient, start + i)))
          .intoArray(gradient, start + i);
      pz.fma(pz, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, field, start + i)))
          .intoArray(field, start + i);
    }
  }

  @Override
  public IntConsumer warmUp() {
    Rows slices = new Rows(WARM_UP_STEPS * SUM_LANES);
    TvSums.Rows rows = new TvSums.Rows(WARM_UP_STEPS * SUM_LANES);
    double[] squares = LanesF64.warmUpArray();
    return steps -> wide(1, slices, rows, squares, squares, 0, steps * SUM_LANES);
  }
}
