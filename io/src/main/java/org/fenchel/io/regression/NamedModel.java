package org.fenchel.io.regression;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.fenchel.data.Model;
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
public final class NamedModel implements Model {
  final @Nullable Columns columns;
  final int firstIndex;
  private final RegressionModel model;

  /** The columns of a table are the model's, in order, wherever its indices start. */
  private final RegressionModel byPosition;

  private final List<String> classes;
  private final int count;

  NamedModel(
      RegressionModel model, @Nullable Columns columns, int firstIndex, List<String> classes) {
    this.model = model.withFirstIndex(firstIndex);
    byPosition = model.withFirstIndex(1);
    this.columns = columns;
    this.firstIndex = firstIndex;
    this.classes = List.copyOf(classes);
    this.count = model.coefficients().length;
    if (columns != null && columns.count() != count) {
      throw new IllegalArgumentException(
          "There are " + count + " coefficients for " + columns.count() + " features.");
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
        return Integer.toString(Objects.checkIndex(index, count) + firstIndex);
      }

      @Override
      public int size() {
        return count;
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
    return count == 0 ? encoding : encoding.columns(new Columns(count, List.of(), "", count));
  }

  /** Returns whether sparse points have an index for which the model has no coefficient. */
  public boolean lacksFeaturesOf(Samples points) {
    if (points.sparse().isEmpty()) {
      return false;
    }
    SparseMatrix matrix = points.sparse().get();
    for (int entry = 0; entry < matrix.entries(); entry++) {
      int j = matrix.columnIndices()[entry] + points.firstIndex() - firstIndex;
      if (j < 0 || j >= count) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns {@code x·w + b} for each point. Features that the model never saw count for nothing.
   */
  @Override
  public double[] predict(Samples points) {
    return (points.dense().isPresent() ? byPosition : model).predict(points);
  }

  @Override
  public double predict(double[] point) {
    return byPosition.predict(point);
  }
}
