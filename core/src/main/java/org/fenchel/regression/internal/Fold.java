package org.fenchel.regression.internal;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.glm.internal.TargetLoss;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.regression.Loss;

/** The rows that one round of cross-validation fits, and those that it predicts. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Fold(int[] training, int[] heldOut) {
  /**
   * Deals shuffled rows into folds. Under the logistic loss, each gets its share of both classes.
   */
  public static List<Fold> split(RegressionTask task, int count, long seed) {
    int n = task.y().length;
    if (count < 2 || count > n) {
      throw new IllegalArgumentException(
          "Cross-validation needs at least 2 folds and no more than the "
              + n
              + " rows, not "
              + count
              + ".");
    }
    List<Integer> order = new ArrayList<>();
    int positives = 0;
    for (int i = 0; i < n; i++) {
      order.add(i);
      positives += task.y()[i] > 0 ? 1 : 0;
    }
    Collections.shuffle(order, new Random(seed));
    if (task.loss().type() == Loss.Type.LOGISTIC) {
      if (positives < 2 || n - positives < 2) {
        throw new IllegalArgumentException("Cross-validation needs at least 2 rows of each class.");
      }
      order.sort(Comparator.comparingDouble(row -> task.y()[row]));
    }
    int[] foldOf = new int[n];
    for (int position = 0; position < n; position++) {
      foldOf[order.get(position)] = position % count;
    }
    // Made when they are needed, since leaving one out has as many folds as rows.
    return new AbstractList<>() {
      @Override
      public Fold get(int f) {
        return new Fold(
            IntStream.range(0, n).filter(i -> foldOf[i] != f).toArray(),
            IntStream.range(0, n).filter(i -> foldOf[i] == f).toArray());
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /** Returns the mean loss of a fit on some rows. The squared error is not halved. */
  static double error(RegressionTask rows, Coefficients fit) {
    double[] z = rows.x().times(fit.w(), fit.b());
    double sum =
        Site.onHost(
            Precision.F64,
            site ->
                new TargetLoss(rows.loss(), rows.y(), false, site)
                    .value(Dense.of(site.place(Tensor.wrap(z)))));
    return (rows.loss().type() == Loss.Type.SQUARED ? 2 : 1) * sum / z.length;
  }
}
