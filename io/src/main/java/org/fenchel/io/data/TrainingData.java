package org.fenchel.io.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.fenchel.data.internal.FeatureIndices;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Projection;
import org.fenchel.svm.Samples;

/** Points and labels to train on, with the encoding that leads to them from a file. Immutable. */
public final class TrainingData {
  private static final int LISTED_CLASSES = 12;

  private final Dataset dataset;
  private final Encoding encoding;
  private final List<String> warnings;

  private TrainingData(Dataset dataset, Encoding encoding, List<String> warnings) {
    this.dataset = dataset;
    this.encoding = encoding;
    this.warnings = List.copyOf(warnings);
  }

  static TrainingData of(
      DataFile data, PointSource.Chunk all, Optional<Columns> columns, List<String> notes)
      throws InputException {
    PointSource.Chunk kept = data.classes.isEmpty() ? all : selection(data, all);
    Labels labels = kept.labels();
    Encoding encoding = Encoding.NONE.selectedClasses(data.classes);
    encoding = columns.isPresent() ? encoding.columns(columns.get()) : encoding;
    double[] numbers = labels.numbers();
    if (data.unlabelled) {
      numbers = new double[labels.count()];
      Arrays.fill(numbers, 1);
    }
    int word = labels.first(true);
    if (word >= 0) {
      List<String> names = labels.names();
      encoding = encoding.classNames(names);
      numbers = new double[labels.count()];
      for (int point = 0; point < numbers.length; point++) {
        numbers[point] = Collections.binarySearch(names, labels.name(point));
      }
      if (labels.first(false) >= 0) {
        notes.add(
            "Some labels are numbers, but that of point "
                + (word + 1)
                + " is "
                + Quoted.of(labels.name(word))
                + ". All were taken for names of classes.");
      }
    }
    return new TrainingData(Dataset.of(kept.samples(), numbers), encoding, notes);
  }

  private static PointSource.Chunk selection(DataFile data, PointSource.Chunk all)
      throws InputException {
    List<String> present = all.labels().names();
    for (String name : data.classes) {
      if (!present.contains(name)) {
        StringJoiner listed = new StringJoiner(", ");
        for (String other : present.subList(0, Math.min(LISTED_CLASSES, present.size()))) {
          listed.add(Quoted.of(other));
        }
        throw new InputException(
            data.file,
            "no point has the class "
                + Quoted.of(name)
                + ". The classes are "
                + listed
                + (present.size() > LISTED_CLASSES ? " and more." : "."));
      }
    }
    return all.select(all.labels().pointsOf(data.classes));
  }

  /** Returns the points and their labels. */
  public Dataset dataset() {
    return dataset;
  }

  /** Returns what to store with the model. */
  public Encoding encoding() {
    return encoding;
  }

  /** Returns sentences for the user on what was decided or passed over. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns the data reduced to its leading components by {@link Projection#fit}.
   *
   * @throws IllegalStateException if it is reduced or shifted already
   */
  public TrainingData reduce(int components, Options options) {
    if (encoding.projection().isPresent() || encoding.shifted()) {
      throw new IllegalStateException("Data is reduced once, and before any shift.");
    }
    Projection projection = Projection.fit(dataset.samples(), components, options);
    return with(projection.apply(dataset.samples(), options), encoding.projection(projection));
  }

  /**
   * Returns data without a feature 0, for which LIBLINEAR's model has no place. If there is one,
   * all indices move up by 1, and the encoding says so. No points are copied.
   */
  public TrainingData withoutIndexZero() {
    return FeatureIndices.first(dataset.samples()) == 0
        ? with(Samples.of(dataset.samples().sparse().orElseThrow()), encoding.shifted(true))
        : this;
  }

  private TrainingData with(Samples samples, Encoding changed) {
    return new TrainingData(Dataset.of(samples, dataset.labels()), changed, warnings);
  }
}
