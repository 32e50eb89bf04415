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

  /** Returns a copy of some points with their labels, in the order given. */
  public Dataset select(int... rows) {
    double[] chosen = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      chosen[r] = labels[rows[r]];
    }
    return new Dataset(samples.select(rows), chosen);
  }
}
