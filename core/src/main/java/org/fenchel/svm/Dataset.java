package org.fenchel.svm;

/** Points with one label each. */
public final class Dataset {
  private final Samples samples;
  private final double[] labels;

  private Dataset(Samples samples, double[] labels) {
    this.samples = samples;
    this.labels = labels;
  }

  /** Pairs points with a copy of their labels. */
  public static Dataset of(Samples samples, double... labels) {
    if (labels.length != samples.count()) {
      throw new IllegalArgumentException(
          "There are " + samples.count() + " points but " + labels.length + " labels.");
    }
    return new Dataset(samples, labels.clone());
  }

  /** Returns the points. */
  public Samples samples() {
    return samples;
  }

  /** Returns a copy of the labels. */
  public double[] labels() {
    return labels.clone();
  }
}
