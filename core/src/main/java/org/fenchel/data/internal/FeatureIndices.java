package org.fenchel.data.internal;

import org.fenchel.svm.Samples;

/** Where the features of LIBSVM's numbering start. */
public final class FeatureIndices {
  private FeatureIndices() {}

  /** Returns the index of a model's first weight: 0 if a point has a feature 0, and else 1. */
  public static int first(Samples samples) {
    RowCursor row = new RowCursor(samples);
    for (int i = 0; samples.firstIndex() == 0 && i < samples.count(); i++) {
      if (row.moveTo(i) > 0 && row.index(0) == 0) {
        return 0;
      }
    }
    return 1;
  }
}
