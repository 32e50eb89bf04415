package org.fenchel.spark.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.fenchel.data.internal.WeightedGram;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.spark.internal.rows.Block;
import org.fenchel.spark.internal.rows.Pass;

/**
 * The Hessian of the loss for each vector, as a lower triangle row by row, from rows that are drawn
 * in proportion to their curvature. It is that of the columns less their shifts, and of a constant
 * column of ones.
 *
 * @param share the share of the rows to draw. From 1 on the Hessian is exact
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HessianPass(OneVsRestLoss loss, double constant, double[] shifts, double share)
    implements Pass {
  /** So many drawn rows make one product, or as many as there are columns if that is less. */
  private static final int BATCH = 256;

  static int triangle(int side) {
    return side * (side + 1) / 2;
  }

  @Override
  public int length() {
    return loss.vectors() * triangle(shifts.length);
  }

  @Override
  public void add(Iterator<Block> blocks, double[] x, Workspace workspace, double[] sums) {
    Predictions predictions = new Predictions(loss, constant, x, workspace);
    int vectors = loss.vectors();
    List<Sample> samples = new ArrayList<>();
    for (int m = 0; m < vectors; m++) {
      samples.add(new Sample(workspace));
    }
    while (blocks.hasNext()) {
      Block block = blocks.next();
      predictions.curvatures(block, (h, m) -> draw(block, h, samples.get(m)));
    }
    for (int m = 0; m < vectors; m++) {
      samples.get(m).addTo(sums, m * triangle(shifts.length));
    }
  }

  /** Draws each row with a chance {@code p}, and weighs it by {@code 1/p}. */
  private void draw(Block block, double[] curvatures, Sample sample) {
    double total = 0;
    for (double curvature : curvatures) {
      total += curvature;
    }
    // The seed is the data's, so a task that runs again draws the same rows.
    SplittableRandom random = new SplittableRandom(Arrays.hashCode(block.labels()));
    for (int i = 0; i < curvatures.length && total > 0; i++) {
      double chance = share >= 1 ? 1 : Math.min(1, share * block.rows() * curvatures[i] / total);
      if (random.nextDouble() < chance && curvatures[i] > 0) {
        sample.add(block, i, curvatures[i] / chance);
      }
    }
  }

  /** The sum of the weighted outer products of some rows. */
  private final class Sample {
    private final int side = shifts.length;
    private final WeightedGram gram;

    Sample(Workspace workspace) {
      gram = new WeightedGram(side, Math.min(BATCH, side), Precision.F64, workspace);
    }

    void add(Block block, int row, double weight) {
      Dense line = gram.nextRows(1);
      double[] values = line.doubles();
      int at = line.offset();
      Arrays.fill(values, at, at + side, 0);
      block.copyRow(row, values, at);
      values[at + side - 1] = 1;
      double root = Math.sqrt(weight);
      for (int j = 0; j < side; j++) {
        values[at + j] = root * (values[at + j] - shifts[j]);
      }
    }

    void addTo(double[] sums, int start) {
      double[] entries = gram.sum().doubles();
      for (int i = 0; i < side; i++) {
        System.arraycopy(entries, i * side, sums, start + triangle(i), i + 1);
      }
    }
  }
}
