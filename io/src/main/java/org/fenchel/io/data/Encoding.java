package org.fenchel.io.data;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.solver.Options;
import org.fenchel.svm.Projection;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * How a data file became the points and labels that a model was trained on: all that the model
 * files of LIBSVM and LIBLINEAR have no place for. Immutable.
 *
 * <p>{@link DataFile#read} makes one, the model writers store it inside the model file, and {@link
 * DataFile#open} applies it to new data.
 */
public final class Encoding {
  /** Labels are numbers, and features are used as they are. */
  public static final Encoding NONE = new Encoding(List.of(), List.of(), null, null, false);

  private final List<String> classNames;
  private final List<String> selectedClasses;
  private final @Nullable Columns columns;
  private final @Nullable Projection projection;
  private final boolean shifted;

  private Encoding(
      List<String> classNames,
      List<String> selectedClasses,
      @Nullable Columns columns,
      @Nullable Projection projection,
      boolean shifted) {
    this.classNames = List.copyOf(classNames);
    this.selectedClasses = List.copyOf(selectedClasses);
    this.columns = columns;
    this.projection = projection;
    this.shifted = shifted;
  }

  /** Returns the names of the labels 0, 1 and so on, or none if labels are just numbers. */
  public List<String> classNames() {
    return classNames;
  }

  /** Returns a copy with these class names, which must differ from each other. */
  public Encoding classNames(List<String> names) {
    if (new HashSet<>(names).size() != names.size()) {
      throw new IllegalArgumentException("Two classes have the same name.");
    }
    return new Encoding(names, selectedClasses, columns, projection, shifted);
  }

  /** Returns the classes that training was limited to, or none if it had all. */
  public List<String> selectedClasses() {
    return selectedClasses;
  }

  /** Returns a copy with this selection. */
  public Encoding selectedClasses(List<String> names) {
    return new Encoding(classNames, names, columns, projection, shifted);
  }

  /** Returns the layout of the training data, unless that was LIBSVM text. */
  public Optional<Columns> columns() {
    return Optional.ofNullable(columns);
  }

  /** Returns a copy with this layout. */
  public Encoding columns(Columns layout) {
    return new Encoding(classNames, selectedClasses, layout, projection, shifted);
  }

  /** Returns the projection that reduced the points. */
  public Optional<Projection> projection() {
    return Optional.ofNullable(projection);
  }

  /** Returns a copy with this projection. */
  public Encoding projection(Projection reduction) {
    return new Encoding(classNames, selectedClasses, columns, reduction, shifted);
  }

  /** Tells whether 1 is added to every feature index, after any projection. */
  public boolean shifted() {
    return shifted;
  }

  /** Returns a copy that adds 1 to every feature index, or does not. */
  public Encoding shifted(boolean shift) {
    return new Encoding(classNames, selectedClasses, columns, projection, shift);
  }

  /** Returns the points as the model must see them: projected, then shifted. */
  public Samples apply(Samples samples, Options options) {
    Samples reduced = projection == null ? samples : projection.apply(samples, options);
    if (!shifted) {
      return reduced;
    }
    return Samples.of(
        reduced.firstIndex() == 0
            ? reduced.sparse().orElseThrow()
            : RowCursor.select(reduced, Ranges.of(0, reduced.count())));
  }

  /** Returns the name of a label's class, or else the label as a number. */
  public String nameOf(double label) {
    return Labels.nameOf(label, classNames);
  }

  /** Returns the label of a class, given its name. Without class names, any number is a label. */
  public OptionalDouble labelOf(String name) {
    double label =
        classNames.isEmpty()
            ? DecimalScanner.parse(name)
            : classNames.indexOf(Labels.canonical(name));
    boolean found = classNames.isEmpty() ? !Double.isNaN(label) : label >= 0;
    return found ? OptionalDouble.of(label) : OptionalDouble.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Encoding that
        && classNames.equals(that.classNames)
        && selectedClasses.equals(that.selectedClasses)
        && Objects.equals(columns, that.columns)
        && Objects.equals(projection, that.projection)
        && shifted == that.shifted;
  }

  @Override
  public int hashCode() {
    return Objects.hash(classNames, selectedClasses, columns, projection, shifted);
  }
}
