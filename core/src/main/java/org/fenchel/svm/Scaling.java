package org.fenchel.svm;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;

/**
 * Maps the range of each feature linearly onto one interval, as {@code svm-scale} does. A feature
 * that a point lacks counts as zero, and one that is constant or unknown is dropped. Immutable.
 *
 * <pre>{@code
 * Scaling scaling = Scaling.fit(train.samples(), new Scaling.Range(0, 1));
 * Dataset scaled = scaling.apply(test);
 * }</pre>
 */
public final class Scaling {
  /** The numbers from one finite end to the other. */
  public record Range(double min, double max) {
    /** Checks that the ends are finite and in order. */
    public Range {
      if (!(min <= max && Double.isFinite(max - min))) {
        throw new IllegalArgumentException(
            "A range goes up by a finite amount, unlike " + min + " to " + max + ".");
      }
    }

    /** Returns the smallest range that holds this one and a number. */
    public Range including(double value) {
      return value >= min && value <= max
          ? this
          : new Range(Math.min(min, value), Math.max(max, value));
    }

    private double map(double value, Range onto) {
      if (value == min || value == max || min == max) {
        return value == max && min < max ? onto.max : onto.min;
      }
      return onto.min + (onto.max - onto.min) * (value - min) / (max - min);
    }
  }

  private static final Range ZERO = new Range(0, 0);

  private final int[] features;
  private final Range[] ranges;
  private final Range onto;
  private final @Nullable Range labels;
  private final @Nullable Range labelsOnto;

  private Scaling(
      SortedMap<Integer, Range> byFeature,
      Range onto,
      @Nullable Range labels,
      @Nullable Range labelsOnto) {
    features = new int[byFeature.size()];
    int next = 0;
    for (int feature : byFeature.keySet()) {
      Arguments.nonNegative("A feature index", feature);
      features[next++] = feature;
    }
    ranges = byFeature.values().toArray(new Range[0]);
    this.onto = onto;
    this.labels = labels;
    this.labelsOnto = labelsOnto;
  }

  /** Returns the scaling of features with these ranges, by their indices. */
  public static Scaling of(Map<Integer, Range> ranges, Range onto) {
    return new Scaling(new TreeMap<>(ranges), onto, null, null);
  }

  /** Returns the scaling under which each feature of the points fills an interval. */
  public static Scaling fit(Samples samples, Range onto) {
    return new Scaling(rangesOf(samples), onto, null, null);
  }

  private static SortedMap<Integer, Range> rangesOf(Samples samples) {
    FeatureSlots slots = new FeatureSlots(samples);
    Range[] found = new Range[slots.count()];
    int[] indices = new int[found.length];
    int[] uses = new int[found.length];
    RowCursor row = new RowCursor(samples);
    for (int r = 0; r < samples.count(); r++) {
      for (int k = 0, length = row.moveTo(r); k < length; k++) {
        int slot = slots.of(row.index(k));
        double value = row.value(k);
        found[slot] = uses[slot]++ == 0 ? new Range(value, value) : found[slot].including(value);
        indices[slot] = row.index(k);
      }
    }
    SortedMap<Integer, Range> byFeature = new TreeMap<>();
    for (int s = 0; s < found.length; s++) {
      byFeature.put(indices[s], uses[s] < samples.count() ? found[s].including(0) : found[s]);
    }
    return byFeature;
  }

  /** Returns the scaling that fits further points too, so that data can be fitted in batches. */
  public Scaling including(Samples samples) {
    if (samples.count() == 0) {
      return this;
    }
    SortedMap<Integer, Range> added = rangesOf(samples);
    SortedMap<Integer, Range> joined = ranges();
    for (int feature : added.keySet()) {
      joined.putIfAbsent(feature, ZERO);
    }
    for (Map.Entry<Integer, Range> entry : joined.entrySet()) {
      Range other = added.getOrDefault(entry.getKey(), ZERO);
      entry.setValue(entry.getValue().including(other.min()).including(other.max()));
    }
    return new Scaling(joined, onto, labels, labelsOnto);
  }

  /** Returns a copy that also maps labels, from one range onto another. */
  public Scaling labels(Range from, Range to) {
    return new Scaling(ranges(), onto, from, to);
  }

  /** Returns a copy of the range of each feature, by its index. */
  public SortedMap<Integer, Range> ranges() {
    SortedMap<Integer, Range> byFeature = new TreeMap<>();
    for (int j = 0; j < features.length; j++) {
      byFeature.put(features[j], ranges[j]);
    }
    return byFeature;
  }

  /** Returns the interval that features are mapped onto. */
  public Range onto() {
    return onto;
  }

  /** Returns the range of the labels, if they are scaled. */
  public Optional<Range> labelRange() {
    return Optional.ofNullable(labels);
  }

  /** Returns the interval that labels are mapped onto, if they are scaled. */
  public Optional<Range> labelsOnto() {
    return Optional.ofNullable(labelsOnto);
  }

  /** Returns the scaled points with their labels, which are scaled if that was asked for. */
  public Dataset apply(Dataset data) {
    double[] mapped = data.labels();
    if (labels != null && labelsOnto != null) {
      for (int point = 0; point < mapped.length; point++) {
        mapped[point] = labels.map(mapped[point], labelsOnto);
      }
    }
    return Dataset.of(apply(data.samples()), mapped);
  }

  /** Returns the scaled points, as sparse ones. Values outside their range are not clipped. */
  public Samples apply(Samples samples) {
    int[] filled = new int[features.length];
    int filledCount = 0;
    for (int j = 0; j < features.length; j++) {
      filled[filledCount] = j;
      filledCount += scaled(j, 0) != 0 ? 1 : 0;
    }
    int[] starts = new int[samples.count() + 1];
    int[] indices = new int[0];
    double[] values = new double[0];
    RowCursor row = new RowCursor(samples);
    int entries = 0;
    for (int r = 0; r < samples.count(); r++) {
      int length = row.moveTo(r);
      int room = Math.addExact(entries, length + filledCount);
      if (room > indices.length) {
        indices =
            Arrays.copyOf(indices, (int) Math.max(room, Math.min(Shape.MAX_SIZE, 2L * entries)));
        values = Arrays.copyOf(values, indices.length);
      }
      // Merges the row's entries with the features whose zero does not stay zero.
      for (int k = 0, f = 0; k < length || f < filledCount; ) {
        int stored = k < length ? row.index(k) : Integer.MAX_VALUE;
        boolean due = f < filledCount && features[filled[f]] <= stored;
        int j = due ? filled[f++] : Arrays.binarySearch(features, stored);
        double value = k < length && (!due || features[j] == stored) ? row.value(k++) : 0;
        if (j >= 0) {
          indices[entries] = features[j];
          values[entries] = scaled(j, value);
          entries += values[entries] != 0 ? 1 : 0;
        }
      }
      starts[r + 1] = entries;
    }
    int columns = features.length == 0 ? 0 : Math.addExact(features[features.length - 1], 1);
    return Samples.indexed(
        SparseMatrix.wrap(
            columns, starts, Arrays.copyOf(indices, entries), Arrays.copyOf(values, entries)));
  }

  private double scaled(int j, double value) {
    double result = ranges[j].min() == ranges[j].max() ? 0 : ranges[j].map(value, onto);
    if (!Double.isFinite(result)) {
      throw new IllegalArgumentException(
          "The value " + value + " of feature " + features[j] + " overflows when it is scaled.");
    }
    return result;
  }
}
