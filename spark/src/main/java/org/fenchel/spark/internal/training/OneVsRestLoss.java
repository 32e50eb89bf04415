package org.fenchel.spark.internal.training;

import java.io.Serializable;
import org.fenchel.function.internal.datafit.Datafit;

/**
 * What the rows pay for their predictions in each of the model's weight vectors.
 *
 * @param positives for each vector of a classifier, the label that should get a positive prediction
 * @param positiveCosts for each vector, the factor on the loss of those rows
 * @param cost the factor on the loss of every other row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record OneVsRestLoss(
    Datafit datafit, double[] positives, double[] positiveCosts, double cost)
    implements Serializable {
  /** Returns the loss of a regression. */
  public static OneVsRestLoss of(Datafit datafit, double cost) {
    return new OneVsRestLoss(datafit, new double[0], new double[0], cost);
  }

  int vectors() {
    return Math.max(1, positives.length);
  }

  double target(double label, int vector) {
    return positives.length == 0 ? label : label == positives[vector] ? 1 : -1;
  }

  double cost(double label, int vector) {
    return positives.length > 0 && label == positives[vector] ? positiveCosts[vector] : cost;
  }
}
