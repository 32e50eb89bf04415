package org.fenchel.io.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.internal.Quoted;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.svm.Samples;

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
    return data.withoutIndexZero().encoding().shifted() ? 0 : 1;
  }

  /** Poses least squares, which the caller may give another loss and a penalty. */
  public Regression problem() {
    List<String> names = data.encoding().columns().map(Columns::names).orElse(List.of());
    int first = firstIndex();
    return unnamed()
        .featureNames(j -> names.isEmpty() ? Integer.toString(j + first) : Quoted.of(names.get(j)));
  }

  private Regression unnamed() {
    Samples samples = data.dataset().samples();
    double[] y = data.dataset().labels();
    if (samples.dense().isPresent()) {
      return Regression.of(samples.dense().get(), y);
    }
    SparseMatrix x = samples.sparse().orElseThrow();
    if (firstIndex() == samples.firstIndex() || x.columns() == 0) {
      return Regression.of(x, y);
    }
    int[] columns = x.columnIndices().clone();
    for (int entry = 0; entry < columns.length; entry++) {
      columns[entry]--;
    }
    return Regression.of(SparseMatrix.wrap(x.columns() - 1, x.rowStarts(), columns, x.values()), y);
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
