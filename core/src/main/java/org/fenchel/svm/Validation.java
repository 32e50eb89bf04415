package org.fenchel.svm;

/** The outcome of cross-validation: each point predicted by a model that has not seen it. */
public final class Validation {
  private final double[] predictions;
  private final Scores scores;

  private Validation(double[] predictions, Scores scores) {
    this.predictions = predictions;
    this.scores = scores;
  }

  /** Pairs held-out predictions with the labels of the same points. */
  public static Validation of(double[] labels, double[] predictions) {
    return new Validation(predictions.clone(), Scores.of(labels, predictions));
  }

  /** Returns the prediction for each point, in the order of the data set. */
  public double[] predictions() {
    return predictions.clone();
  }

  /** Returns how well they match the labels. */
  public Scores scores() {
    return scores;
  }
}
