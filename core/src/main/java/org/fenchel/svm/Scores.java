package org.fenchel.svm;

/** How well predictions match the labels, by the measures that LIBSVM prints. Immutable. */
public final class Scores {
  /** The scores of no points, to add others to. */
  public static final Scores NONE = new Scores(0, 0, 0, new Moments(0, 0, 0, 0, 0));

  private final long count;
  private final long correct;
  private final double squaredError;
  private final Moments moments;

  /** Means, and sums of products of the deviations from them, which a large offset cannot spoil. */
  private record Moments(double x, double y, double xx, double yy, double xy) {}

  private Scores(long count, long correct, double squaredError, Moments moments) {
    this.count = count;
    this.correct = correct;
    this.squaredError = squaredError;
    this.moments = moments;
  }

  /** Compares predictions with as many labels. */
  public static Scores of(double[] labels, double[] predictions) {
    if (labels.length != predictions.length) {
      throw new IllegalArgumentException(
          "There are " + labels.length + " labels but " + predictions.length + " predictions.");
    }
    double x = mean(labels);
    double y = mean(predictions);
    long correct = 0;
    double squaredError = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;
    for (int i = 0; i < labels.length; i++) {
      correct += labels[i] == predictions[i] ? 1 : 0;
      squaredError += (labels[i] - predictions[i]) * (labels[i] - predictions[i]);
      xx += (labels[i] - x) * (labels[i] - x);
      yy += (predictions[i] - y) * (predictions[i] - y);
      xy += (labels[i] - x) * (predictions[i] - y);
    }
    return new Scores(labels.length, correct, squaredError, new Moments(x, y, xx, yy, xy));
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values.length == 0 ? 0 : values[0] + sum / values.length;
  }

  /** Returns the scores of these points and the other's together. */
  public Scores plus(Scores other) {
    if (other.count == 0) {
      return this;
    }
    double share = (double) other.count / (count + other.count);
    double dx = other.moments.x - moments.x;
    double dy = other.moments.y - moments.y;
    return new Scores(
        count + other.count,
        correct + other.correct,
        squaredError + other.squaredError,
        new Moments(
            moments.x + share * dx,
            moments.y + share * dy,
            moments.xx + other.moments.xx + share * count * dx * dx,
            moments.yy + other.moments.yy + share * count * dy * dy,
            moments.xy + other.moments.xy + share * count * dx * dy));
  }

  /** Returns the number of points. */
  public long count() {
    return count;
  }

  /** Returns the number of predictions that equal their label. */
  public long correct() {
    return correct;
  }

  /** Returns their share, from 0 to 1. */
  public double accuracy() {
    return (double) correct / count;
  }

  /** Returns the mean of the squared differences. */
  public double meanSquaredError() {
    return squaredError / count;
  }

  /** Returns the square of Pearson's correlation, which is NaN if either side is constant. */
  public double squaredCorrelation() {
    return moments.xy / moments.xx * (moments.xy / moments.yy);
  }
}
