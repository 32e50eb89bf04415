package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.simd.internal.vector.ArithmeticF64;
import org.fenchel.simd.internal.vector.Conversion;

/**
 * The total variation of the scene of a periodic grid, from rows that are widened as they are read.
 */
final class SceneVariation {
  private static final int STRIP_PIXELS = 1 << 15;

  private final PeriodicTv term;
  private final Workers workers;
  private final int rank;
  private final int height;
  private final int width;
  private final int rowCount;
  private final int stripRows;
  private final double[][] lanes;

  /** For each thread: a row, a difference, and the squared norms. */
  private final double[][] scratch;

  SceneVariation(PeriodicTv term, Workers workers) {
    this.term = term;
    this.workers = workers;
    rank = term.grid().rank();
    height = term.grid().extent(rank - 2);
    width = term.grid().extent(rank - 1);
    rowCount = term.grid().size() / width;
    stripRows = Math.max(1, STRIP_PIXELS / width);
    lanes = new double[(rowCount + stripRows - 1) / stripRows][TvSums.LANE_COUNT];
    scratch = new double[workers.threads()][3 * width];
  }

  /** Returns how many of a row's first differences along an axis count in a norm. */
  static int counted(PeriodicTv term, int axis, int slice, int row) {
    Shape scene = term.scene();
    int rank = scene.rank();
    boolean inside =
        row + (axis == rank - 2 ? 1 : 0) < scene.extent(rank - 2)
            && (rank == 2 || slice + (axis == 0 ? 1 : 0) < scene.extent(0));
    return inside ? scene.extent(rank - 1) - (axis == rank - 1 ? 1 : 0) : 0;
  }

  double of(List<Dense> x) {
    workers.run(
        lanes.length,
        (worker, strip) -> {
          Arrays.fill(lanes[strip], 0);
          for (int row = strip * stripRows;
              row < Math.min(rowCount, (strip + 1L) * stripRows);
              row++) {
            addRow(x, row, scratch[worker], lanes[strip]);
          }
        });
    double total = 0;
    for (double[] strip : lanes) {
      total += TvSums.total(strip, TvSums.VARIATION);
    }
    return total;
  }

  private void addRow(List<Dense> x, int row, double[] s, double[] sums) {
    int squares = 2 * width;
    for (int k = 0; k < rank * x.size(); k++) {
      int axis = k % rank;
      if (axis == 0) {
        Conversion.toDoubles(x.get(k / rank), row * width, s, 0, width);
      }
      int n = counted(term, axis, row / height, row % height);
      if (n > 0) {
        Conversion.toDoubles(x.get(k / rank), row * width + term.grid().stride(axis), s, width, n);
        ArithmeticF64.COMBINE.run(1, -1, s, width, s, 0, s, width, n);
        if (term.weight(axis) != 1) {
          ArithmeticF64.SCALE.inPlace(term.weight(axis), 0, s, width, n);
        }
        ArithmeticF64.ADD_SQUARE.run(0, 0, s, width, s, width, s, squares, n);
      }
      if ((k + 1) % term.groupSize() == 0) {
        TvSums.NORMS.run(s, s, squares, width, sums);
        Arrays.fill(s, squares, squares + width, 0);
      }
    }
  }
}
