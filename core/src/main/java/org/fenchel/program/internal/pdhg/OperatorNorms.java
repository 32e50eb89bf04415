package org.fenchel.program.internal.pdhg;

import java.util.SplittableRandom;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;

/**
 * What {@code ‖A‖₂} and {@code ‖Q‖₂} are taken to be. The scaling bounds both by 1, but entries of
 * mixed signs leave them well below that, and the steps can then be longer.
 */
record OperatorNorms(double a, double q) {
  private static final int POWER_STEPS = 20;

  /** The power method approaches a norm from below, by about 2% after so many steps. */
  private static final double MARGIN = 1.04;

  static OperatorNorms estimate(SaddleProblem saddle) {
    return new OperatorNorms(
        estimate(saddle, saddle.a, saddle.transpose, saddle.perRow[0]),
        saddle.quadratic ? estimate(saddle, saddle.q, saddle.q, saddle.perColumn[1]) : 0);
  }

  private static double estimate(SaddleProblem saddle, Csr matrix, Csr transpose, Dense image) {
    Dense v = saddle.perColumn[0];
    double[] start = new double[v.length()];
    SplittableRandom random = new SplittableRandom(1);
    for (int j = 0; j < start.length; j++) {
      start[j] = random.nextDouble() - 0.5;
    }
    v.assign(SaddleProblem.vector(start, saddle.site));
    double norm = 0;
    for (int step = 0; step < POWER_STEPS && MARGIN * norm < 1; step++) {
      Products.sparse(1, matrix, v, 0, image);
      double length = image.norm2();
      if (!(length > 0)) {
        return 1;
      }
      Products.sparse(1 / length, transpose, image, 0, v);
      norm = v.norm2();
      Deadline.poll(2L * matrix.values().length());
    }
    return Math.min(1, MARGIN * norm);
  }
}
