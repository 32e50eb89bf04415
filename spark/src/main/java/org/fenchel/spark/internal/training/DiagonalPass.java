package org.fenchel.spark.internal.training;

import java.util.Iterator;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.spark.internal.rows.Block;
import org.fenchel.spark.internal.rows.Pass;

/** The diagonal of each Hessian of a {@link HessianPass}, from all rows. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DiagonalPass(OneVsRestLoss loss, double constant, double[] shifts) implements Pass {
  @Override
  public int length() {
    return loss.vectors() * shifts.length;
  }

  @Override
  public void add(Iterator<Block> blocks, double[] x, Workspace workspace, double[] sums) {
    Predictions predictions = new Predictions(loss, constant, x, workspace);
    int side = shifts.length;
    while (blocks.hasNext()) {
      Block block = blocks.next();
      predictions.curvatures(
          block,
          (h, m) -> {
            block.addWeightedSquares(h, shifts, sums, m * side);
            for (double curvature : h) {
              sums[(m + 1) * side - 1] += curvature;
            }
          });
    }
  }
}
