package org.fenchel.simd.internal.tv;

import static org.fenchel.simd.internal.loop.LanesF64.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF64.SUMS;
import static org.fenchel.simd.internal.loop.LanesF64.SUM_LANES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.simd.internal.loop.Loop;

/** The loops that add one row's share to the sums of a duality gap, which are kept lane by lane. */
public final class TvSums {
  public static final Terms TERMS = new Terms();
  public static final Norms NORMS = new Norms();

  static final int SQUARED_ERROR = 0;
  static final int CORRELATION = SUM_LANES;
  static final int SQUARED_DIVERGENCE = 2 * SUM_LANES;
  public static final int VARIATION = 3 * SUM_LANES;
  private static final int LARGEST_SQUARE = 4 * SUM_LANES;
  public static final int LANE_COUNT = 5 * SUM_LANES;

  private TvSums() {}

  public static double total(double[] lanes, int sum) {
    double total = 0;
    for (int lane = 0; lane < SUM_LANES; lane++) {
      total += lanes[sum + lane];
    }
    return total;
  }

  public static double largestSquare(double[] lanes) {
    double largest = 0;
    for (int lane = 0; lane < SUM_LANES; lane++) {
      largest = Math.max(largest, lanes[LARGEST_SQUARE + lane]);
    }
    return largest;
  }

  /**
   * One channel's rows in {@code double}. The image rows have their last element twice, and the
   * horizontal field has a zero before its first.
   */
  static final class Rows {
    final double[] data;
    final double[] across;
    double[] image;
    double[] below;
    double[] down;
    double[] above;

    Rows(int width) {
      data = new double[width];
      across = new double[width + 1];
      image = new double[width + 1];
      below = new double[width + 1];
      down = new double[width];
      above = new double[width];
    }

    /** Makes the row below the current one, and the current field row the one above. */
    void shift() {
      double[] free = image;
      image = below;
      below = free;
      free = above;
      above = down;
      down = free;
    }
  }

  /**
   * Adds a channel's quadratic terms to the lanes, and the squares of its gradient and field to
   * those of its pixels: horizontal parts from 0, and vertical parts from {@code vertical}. It
   * leaves {@code ∇ᵀp} in place of the field row above.
   */
  static final class Terms extends Loop {
    void run(Rows rows, double[] gradient, double[] field, int vertical, int n, double[] lanes) {
      int done = isWide(n) ? n & -SUM_LANES : 0;
      if (done > 0) {
        wide(rows, gradient, field, vertical, done, lanes);
      }
      for (int i = done; i < n; i++) {
        int lane = i & (SUM_LANES - 1);
        double u = rows.image[i];
        double f = rows.data[i];
        double px = rows.across[i + 1];
        double py = rows.down[i];
        double adjoint = (rows.across[i] - px) + (rows.above[i] - py);
        rows.above[i] = adjoint;
        lanes[SQUARED_ERROR + lane] = Math.fma(u - f, u - f, lanes[SQUARED_ERROR + lane]);
        lanes[CORRELATION + lane] = Math.fma(adjoint, f, lanes[CORRELATION + lane]);
        lanes[SQUARED_DIVERGENCE + lane] =
            Math.fma(adjoint, adjoint, lanes[SQUARED_DIVERGENCE + lane]);
        double gx = rows.image[i + 1] - u;
        double gy = rows.below[i] - u;
        gradient[i] = Math.fma(gx, gx, gradient[i]);
        gradient[vertical + i] = Math.fma(gy, gy, gradient[vertical + i]);
        field[i] = Math.fma(px, px, field[i]);
        field[vertical + i] = Math.fma(py, py, field[vertical + i]);
      }
    }

    private static void wide(
        Rows rows, double[] gradient, double[] field, int vertical, int n, double[] lanes) {
      DoubleVector errors = DoubleVector.fromArray(SUMS, lanes, SQUARED_ERROR);
      DoubleVector correlation = DoubleVector.fromArray(SUMS, lanes, CORRELATION);
      DoubleVector divergences = DoubleVector.fromArray(SUMS, lanes, SQUARED_DIVERGENCE);
      for (int i = 0; i < n; i += SUM_LANES) {
        DoubleVector u = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.image, i));
        DoubleVector f = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.data, i));
        DoubleVector px = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.across, i + 1));
        DoubleVector py = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.down, i));
        DoubleVector adjoint =
            EXACT_SUM
                .cast(DoubleVector.fromArray(SUMS, rows.across, i))
                .sub(px)
                .add(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.above, i)).sub(py));
        adjoint.intoArray(rows.above, i);
        DoubleVector error = u.sub(f);
        errors = error.fma(error, EXACT_SUM.cast(errors));
        correlation = adjoint.fma(f, EXACT_SUM.cast(correlation));
        divergences = adjoint.fma(adjoint, EXACT_SUM.cast(divergences));
        DoubleVector gx = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.image, i + 1)).sub(u);
        DoubleVector gy = EXACT_SUM.cast(DoubleVector.fromArray(SUMS, rows.below, i)).sub(u);
        gx.fma(gx, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, gradient, i)))
            .intoArray(gradient, i);
        gy.fma(gy, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, gradient, vertical + i)))
            .intoArray(gradient, vertical + i);
        px.fma(px, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, field, i))).intoArray(field, i);
        py.fma(py, EXACT_SUM.cast(DoubleVector.fromArray(SUMS, field, vertical + i)))
            .intoArray(field, vertical + i);
      }
      EXACT_SUM.cast(errors).intoArray(lanes, SQUARED_ERROR);
      EXACT_SUM.cast(correlation).intoArray(lanes, CORRELATION);
      EXACT_SUM.cast(divergences).intoArray(lanes, SQUARED_DIVERGENCE);
    }

    @Override
    public IntConsumer warmUp() {
      Rows rows = new Rows(WARM_UP_STEPS * SUM_LANES);
      double[] squares = LanesF64.warmUpArray();
      double[] lanes = new double[LANE_COUNT];
      return steps -> wide(rows, squares, squares, 0, steps * SUM_LANES, lanes);
    }
  }

  /** Adds the roots of some squares to the lanes, and keeps the largest of some others. */
  public static final class Norms extends Loop {
    public void run(double[] summed, double[] compared, int start, int n, double[] lanes) {
      int done = isWide(n) ? n & -SUM_LANES : 0;
      if (done > 0) {
        wide(summed, compared, start, done, lanes);
      }
      for (int i = done; i < n; i++) {
        int lane = i & (SUM_LANES - 1);
        lanes[VARIATION + lane] += Math.sqrt(summed[start + i]);
        lanes[LARGEST_SQUARE + lane] = Math.max(lanes[LARGEST_SQUARE + lane], compared[start + i]);
      }
    }

    private static void wide(double[] summed, double[] compared, int start, int n, double[] lanes) {
      DoubleVector sum = DoubleVector.fromArray(SUMS, lanes, VARIATION);
      DoubleVector largest = DoubleVector.fromArray(SUMS, lanes, LARGEST_SQUARE);
      for (int i = 0; i < n; i += SUM_LANES) {
        sum =
            EXACT_SUM
                .cast(sum)
                .add(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, summed, start + i)).sqrt());
        largest =
            EXACT_SUM
                .cast(largest)
                .max(EXACT_SUM.cast(DoubleVector.fromArray(SUMS, compared, start + i)));
      }
      EXACT_SUM.cast(sum).intoArray(lanes, VARIATION);
      EXACT_SUM.cast(largest).intoArray(lanes, LARGEST_SQUARE);
    }

    @Override
    public IntConsumer warmUp() {
      double[] squares = LanesF64.warmUpArray();
      double[] lanes = new double[LANE_COUNT];
      return steps -> wide(squares, squares, 0, steps * SUM_LANES, lanes);
    }
  }
}
