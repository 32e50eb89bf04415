package org.fenchel.io.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.table.TableOptions;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;

/**
 * A file of points, and how to read it. It may be LIBSVM text, a table, a {@code .npy} array or an
 * IDX file, gzipped or not, which is told by its content. Immutable.
 *
 * <pre>{@code
 * TrainingData train = DataFile.of(Path.of("iris.csv")).read().reduce(2, options);
 * SvmModel model = Svm.classifier(train.dataset()).solve(options).solution();
 * LibsvmModels.write(model, train.encoding(), out, threads);
 *
 * Encoded<SvmModel> stored = LibsvmModels.readEncoded(file, threads);
 * try (Batches test = DataFile.of(Path.of("new.csv")).open(stored.encoding(), options);
 *     Predictor predictor = stored.model().predictor(options)) {
 *   for (Optional<Dataset> batch = test.next(); batch.isPresent(); batch = test.next()) {
 *     for (double label : predictor.predict(batch.get().samples())) {
 *       System.out.println(test.nameOf(label));
 *     }
 *   }
 * }
 * }</pre>
 */
public final class DataFile {
  final Path file;
  @Nullable Path labelFile;
  @Nullable String target;
  boolean targetLast;
  boolean unlabelled;
  boolean realTargets;
  List<String> ignored = List.of();
  List<String> classes = List.of();
  TableOptions table = TableOptions.defaults();

  private DataFile(Path file) {
    this.file = file;
  }

  /** Describes a file or pipe whose labels are classes. */
  public static DataFile of(Path file) {
    return new DataFile(file);
  }

  private DataFile copy() {
    DataFile copy = new DataFile(file);
    copy.labelFile = labelFile;
    copy.target = target;
    copy.targetLast = targetLast;
    copy.unlabelled = unlabelled;
    copy.realTargets = realTargets;
    copy.ignored = ignored;
    copy.classes = classes;
    copy.table = table;
    return copy;
  }

  /** Takes the labels from another file: IDX, {@code .npy}, or text with one on each line. */
  public DataFile labels(Path labels) {
    DataFile copy = copy();
    copy.labelFile = labels;
    return copy;
  }

  /**
   * Chooses the label's column, by name or by number from 1. By default it is the last, or a first
   * one that is named {@code label}, {@code class} or {@code target}.
   */
  public DataFile target(String column) {
    DataFile copy = copy();
    copy.target = column;
    return copy;
  }

  /** Makes the last column the default for the label, whatever the first is named. */
  public DataFile targetLast() {
    DataFile copy = copy();
    copy.targetLast = true;
    return copy;
  }

  /** Says that there are no labels, where an encoding cannot tell. {@link #read} gives all 1. */
  public DataFile unlabelled() {
    DataFile copy = copy();
    copy.unlabelled = true;
    return copy;
  }

  /** Says that the labels are real numbers to be fitted, so that a word among them is an error. */
  public DataFile realTargets() {
    DataFile copy = copy();
    copy.realTargets = true;
    return copy;
  }

  /** Leaves out columns of a table or array, by name or by number from 1. */
  public DataFile ignore(List<String> columns) {
    DataFile copy = copy();
    copy.ignored = List.copyOf(columns);
    return copy;
  }

  /** Keeps only the points of these classes, or all if none is given. */
  public DataFile classes(List<String> names) {
    Set<String> distinct = new LinkedHashSet<>();
    for (String name : names) {
      distinct.add(Labels.canonical(name));
    }
    DataFile copy = copy();
    copy.classes = List.copyOf(distinct);
    return copy;
  }

  /** Settles the form of a table. */
  public DataFile table(TableOptions form) {
    DataFile copy = copy();
    copy.table = form;
    return copy;
  }

  /** Reads all points for training, on all cores. */
  public TrainingData read() throws IOException {
    return read(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Reads all points for training. If any label is a word, the classes get the labels 0, 1 and so
   * on in the order of their names.
   *
   * @throws InputException if a file is missing or malformed, or there are no labels
   */
  public TrainingData read(int threads) throws IOException {
    check(threads);
    List<String> notes = new ArrayList<>();
    try (PointSource source = Formats.open(this, null, threads, notes)) {
      if (!source.hasLabels() && !unlabelled) {
        throw new InputException(file, "it has no labels. Name their file with DataFile.labels().");
      }
      PointSource.Chunk all = Objects.requireNonNull(source.next(true));
      return TrainingData.of(this, all, source.columns(), notes);
    }
  }

  /**
   * Opens the points to be read in batches, as a model with this encoding must see them.
   *
   * @param options the threads to read on, and the back end of any projection
   * @throws InputException if a file is missing or malformed, or lacks the model's columns
   */
  public Batches open(Encoding encoding, Options options) throws IOException {
    check(options.threads());
    List<String> notes = new ArrayList<>();
    PointSource source = Formats.open(this, encoding, options.threads(), notes);
    return new Batches(this, source, encoding, options, notes);
  }

  /**
   * Opens the points to be read in batches as they are, for no model. A label that is a word comes
   * as NaN, and {@link Batches#classOf} spells it.
   */
  public Batches open(Options options) throws IOException {
    check(options.threads());
    List<String> notes = new ArrayList<>();
    PointSource source = Formats.open(this, null, options.threads(), notes);
    return new Batches(this, source, null, options, notes);
  }

  /** Returns whether a setting speaks of columns, which only a table or an array has. */
  boolean namesColumns() {
    return labelFile != null || target != null || !ignored.isEmpty();
  }

  private void check(int threads) {
    Arguments.positive("The number of threads", threads);
    if ((labelFile != null ? 1 : 0) + (target != null ? 1 : 0) + (unlabelled ? 1 : 0) > 1) {
      throw new IllegalArgumentException(
          "Give only one of DataFile.labels(), DataFile.target() and DataFile.unlabelled().");
    }
    if (realTargets && !classes.isEmpty()) {
      throw new IllegalArgumentException(
          "DataFile.classes() is for classification, not for regression.");
    }
  }
}
