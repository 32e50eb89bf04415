package org.fenchel.io.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * The points of a file as a model must see them, a batch at a time. Only tables, label files and
 * arrays in Fortran order are held whole. It belongs to one thread at a time.
 */
public final class Batches implements AutoCloseable {
  private final DataFile data;
  private final PointSource source;
  private final Encoding encoding;
  private final Options options;
  private final List<String> warnings;
  private final List<String> names;
  private final Map<String, Integer> labels = new HashMap<>();
  private final boolean forModel;
  private Labels latest = Labels.none(0);
  private boolean foundPoints;

  Batches(
      DataFile data,
      PointSource source,
      @Nullable Encoding model,
      Options options,
      List<String> warnings) {
    this.data = data;
    this.source = source;
    encoding = model == null ? Encoding.NONE : model;
    forModel = model != null;
    this.options = options;
    this.warnings = List.copyOf(warnings);
    names = new ArrayList<>(encoding.classNames());
    for (String name : names) {
      labels.put(name, labels.size());
    }
  }

  /** Tells whether the points have labels. If not, each label of a batch is NaN. */
  public boolean hasLabels() {
    return source.hasLabels();
  }

  /**
   * Returns the next batch, or nothing at the end. A class whose name the encoding lacks gets a
   * label beyond those that it has.
   *
   * @throws InputException if the file is malformed, or has no points at all
   */
  public Optional<Dataset> next() throws IOException {
    if (!data.classes.isEmpty() && !hasLabels()) {
      throw new InputException(
          data.file, "it has no labels, so DataFile.classes() cannot choose points.");
    }
    for (PointSource.Chunk all = source.next(false); all != null; all = source.next(false)) {
      PointSource.Chunk kept =
          data.classes.isEmpty() ? all : all.select(all.labels().pointsOf(data.classes));
      if (kept.labels().count() > 0) {
        foundPoints = true;
        latest = kept.labels();
        double[] numbers =
            forModel && hasLabels() ? numbers(kept.labels()) : kept.labels().numbers();
        return Optional.of(Dataset.of(encoding.apply(kept.samples(), options), numbers));
      }
    }
    if (!foundPoints) {
      throw new InputException(
          data.file, "no point has one of the classes that DataFile.classes() names.");
    }
    return Optional.empty();
  }

  private double[] numbers(Labels spelled) throws InputException {
    if (names.isEmpty()) {
      int word = spelled.first(true);
      if (word >= 0) {
        throw new InputException(
            data.labelFile != null ? data.labelFile : data.file,
            "the label "
                + Quoted.of(spelled.name(word))
                + " is a word, but the model's labels are numbers.");
      }
      return spelled.numbers();
    }
    double[] numbers = new double[spelled.count()];
    for (int point = 0; point < numbers.length; point++) {
      String name = spelled.name(point);
      Integer label = labels.putIfAbsent(name, names.size());
      numbers[point] = label != null ? label : names.size();
      if (label == null) {
        names.add(name);
      }
    }
    return numbers;
  }

  /** Returns the class of a point of the latest batch, by its name. */
  public String classOf(int point) {
    return latest.name(point);
  }

  /** Returns the name of a predicted label, or of one that a batch has had. */
  public String nameOf(double label) {
    return Labels.nameOf(label, names);
  }

  /** Returns sentences for the user on what was decided or passed over. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
