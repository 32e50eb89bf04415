package org.fenchel.program.internal.pdhg;

import java.util.SplittableRandom;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.linalg.internal.Lanczos;

/**
 * What {@code ‖A‖₂} and {@code ‖Q‖₂} are taken to be. The scaling bounds both by 1, but entries of
 * mixed signs leave them well below that, and the steps can then be longer.
 */
record OperatorNorms(double a, double q) {
  private static final int STEPS = 16;

  /** Lanczos's estimate is below the norm, by about 0.2% at most on Netlib's programs. */
  private static final double MARGIN = 1.02;

  /** A residual of this size is rounding in {@code f32}. */
  private static final double BREAKDOWN = 1e-6;

  static OperatorNorms estimate(SaddleProblem saddle) {
    return new OperatorNorms(
        estimate(saddle, saddle.a, saddle.transpose, saddle.perRow[0]),
        saddle.quadratic ? estimate(saddle, saddle.q, saddle.q, saddle.perColumn[2]) : 0);
  }

  private static double estimate(SaddleProblem saddle, Csr matrix, Csr transpose, Dense image) {
    double[] start = new double[matrix.columns()];
    SplittableRandom random = new SplittableRandom(1);
    for (int j = 0; j < start.length; j++) {
      start[j] = random.nextDouble() - 0.5;
    }
    Lanczos<Dense> lanczos =
        new Lanczos<>(
            (x, beta, y) -> {
              Products.sparse(1, matrix, x, 0, image);
              Products.sparse(1, transpose, image, beta, y);
              Deadline.poll(2L * matrix.values().length());
            },
            saddle.perColumn[0],
            saddle.perColumn[1],
            STEPS,
            BREAKDOWN);
    lanczos.start(SaddleProblem.vector(start, saddle.site));
    double norm = 0;
    while (norm < 1 && lanczos.canStep()) {
      lanczos.step();
      norm = MARGIN * Math.sqrt(lanczos.lowerBound());
    }
    return norm > 0 ? Math.min(1, norm) : 1;
  }
}
