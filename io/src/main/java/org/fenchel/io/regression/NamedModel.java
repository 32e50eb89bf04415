package org.fenchel.io.regression;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.Encoding;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.regression.Loss;
import org.fenchel.regression.RegressionModel;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/** A model, and what ties it to a data file: its columns and classes. Immutable. */
public final class NamedModel {
  final @Nullable Columns columns;
  final int firstIndex;
  private final RegressionModel model;
  private final List<String> classes;
  private final double[] w;

  NamedModel(
      RegressionModel model, @Nullable Columns columns, int firstIndex, List<String> classes) {
    this.model = model;
    this.columns = columns;
    this.firstIndex = firstIndex;
    this.classes = List.copyOf(classes);
    this.w = model.coefficients();
    if (columns != null && columns.count() != w.length) {
      throw new IllegalArgumentException(
          "There are " + w.length + " coefficients for " + columns.count() + " features.");
    }
    boolean logistic = model.loss().type() == Loss.Type.LOGISTIC;
    if (classes.size() != (logistic ? 2 : 0)
        || (logistic && classes.get(0).equals(classes.get(1)))) {
      throw new IllegalArgumentException(
          "A logistic model has two classes, and any other has none.");
    }
  }

  /**
   * Ties a model to LIBSVM text.
   *
   * @param firstIndex the index of the first coefficient's feature, 0 or 1
   * @param classes as {@link #classes} returns them
   * @throws IllegalArgumentException if the parts do not fit together
   */
  public static NamedModel of(RegressionModel model, int firstIndex, List<String> classes) {
    if (firstIndex != 0 && firstIndex != 1) {
      throw new IllegalArgumentException("The first index must be 0 or 1, not " + firstIndex + ".");
    }
    return new NamedModel(model, null, firstIndex, classes);
  }

  /**
   * Reads a model file, which may be gzipped.
   *
   * @throws InputException if it is missing, cut off, inconsistent or of a later version
   */
  public static NamedModel read(Path file) throws IOException {
    return RegressionReader.read(file);
  }

  /** Writes the model as JSON, with every number exact. The stream stays open. */
  public void write(OutputStream out) throws IOException {
    RegressionWriter.write(this, out);
  }

  /** Returns the model. */
  public RegressionModel model() {
    return model;
  }

  /** Returns the name of each coefficient's column, or where columns have none its number. */
  public List<String> features() {
    if (columns != null && !columns.names().isEmpty()) {
      return columns.names();
    }
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return Integer.toString(Objects.checkIndex(index, w.length) + firstIndex);
      }

      @Override
      public int size() {
        return w.length;
      }
    };
  }

  /** Returns a logistic model's classes: that of negative log-odds, then that of positive. */
  public List<String> classes() {
    return classes;
  }

  /**
   * Returns what {@link DataFile#open} needs to find the columns, and to label the classes 0 and 1.
   */
  public Encoding encoding() {
    Encoding encoding = Encoding.NONE.classNames(classes);
    if (columns != null) {
      return encoding.columns(columns);
    }
    // A table or array must then have a column for each coefficient.
    return w.length == 0
        ? encoding
        : encoding.columns(new Columns(w.length, List.of(), "", w.length));
  }

  /** Returns whether sparse points have an index for which the model has no coefficient. */
  public boolean lacksFeaturesOf(Samples points) {
    if (points.sparse().isEmpty()) {
      return false;
    }
    SparseMatrix matrix = points.sparse().get();
    for (int entry = 0; entry < matrix.entries(); entry++) {
      int j = matrix.columnIndices()[entry] + points.firstIndex() - firstIndex;
      if (j < 0 || j >= w.length) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns {@code x·w + b} for each point. Features that the model never saw count for nothing.
   */
  public double[] predict(Samples points) {
    int width = points.dense().isPresent() ? points.dense().get().shape().extent(1) : w.length + 1;
    double[] aligned = new double[width];
    for (int column = 0; column < width; column++) {
      int j = points.dense().isPresent() ? column : column + points.firstIndex() - firstIndex;
      aligned[column] = j >= 0 && j < w.length ? w[j] : 0;
    }
    RegressionModel moved =
        RegressionModel.of(
            aligned, model.intercept(), model.loss(), model.penalty(), model.alpha());
    return points.dense().isPresent()
        ? moved.predict(points.dense().get())
        : moved.predict(points.sparse().orElseThrow());
  }
}
