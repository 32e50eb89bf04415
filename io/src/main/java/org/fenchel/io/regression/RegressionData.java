package org.fenchel.io.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.FeatureIndices;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.internal.Quoted;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;

/** The rows of a data file as a regression problem, with the names that its model should carry. */
public final class RegressionData {
  private final TrainingData data;

  private RegressionData(TrainingData data) {
    this.data = data;
  }

  /**
   * Takes what a {@link DataFile} has read. The features of LIBSVM text start at index 1, or at 0
   * if the file uses it.
   *
   * @throws IllegalArgumentException if the data was reduced or shifted
   */
  public static RegressionData of(TrainingData data) {
    if (data.encoding().projection().isPresent() || data.encoding().shifted()) {
      throw new IllegalArgumentException("A regression model cannot hold a projection or a shift.");
    }
    return new RegressionData(data);
  }

  private int firstIndex() {
    return FeatureIndices.first(data.dataset().samples());
  }

  /** Poses least squares, which the caller may give another loss and a penalty. */
  public Regression problem() {
    List<String> names = data.encoding().columns().map(Columns::names).orElse(List.of());
    Regression problem = Regression.of(data.dataset());
    return names.isEmpty() ? problem : problem.featureNames(j -> Quoted.of(names.get(j)));
  }

  /** Returns the distinct values of the target as the file spells them, in ascending order. */
  public List<String> classes() {
    double[] labels = data.dataset().labels();
    Arrays.sort(labels);
    List<String> names = new ArrayList<>();
    for (int i = 0; i < labels.length; i++) {
      if (i == 0 || labels[i] != labels[i - 1]) {
        names.add(data.encoding().nameOf(labels[i]));
      }
    }
    return names;
  }

  /** Joins a model of the {@link #problem} with the names of its columns and classes. */
  public NamedModel name(RegressionModel model) {
    boolean logistic = model.loss().type() == Loss.Type.LOGISTIC;
    return new NamedModel(
        model,
        data.encoding().columns().orElse(null),
        firstIndex(),
        logistic ? classes() : List.of());
  }
}
