package org.fenchel.regression.completion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;

/**
 * The known entries of a matrix whose rows and columns have ids, such as users and films. Each pair
 * occurs once, and entries are in the order of their rows, then columns, as those first appeared.
 * Immutable.
 */
public final class Entries {
  /** Finding the two ids of an entry takes about as long as so many operations. */
  static final int LOOKUP_COST = 200;

  private final Ids rows;
  private final Ids columns;
  private final int[] rowOf;
  private final SparseMatrix matrix;
  private final int repeats;

  private Entries(Ids rows, Ids columns, SparseMatrix matrix, int repeats) {
    this.rows = rows;
    this.columns = columns;
    this.matrix = matrix;
    this.repeats = repeats;
    rowOf = new int[matrix.entries()];
    for (int row = 0; row < matrix.rows(); row++) {
      Arrays.fill(rowOf, matrix.rowStarts()[row], matrix.rowStarts()[row + 1], row);
    }
  }

  /** Starts with no entries. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects entries in any order. */
  public static final class Builder {
    private final Ids rows = new Ids();
    private final Ids columns = new Ids();
    private int[] rowOf = new int[16];
    private int[] columnOf = new int[16];
    private double[] values = new double[16];
    private int size;

    private Builder() {}

    /** Adds an entry. A pair that is given more than once gets the mean of its values. */
    public Builder add(String row, String column, double value) {
      Arguments.finite("An entry", value);
      if (size == values.length) {
        int capacity = Math.addExact(size, size / 2);
        rowOf = Arrays.copyOf(rowOf, capacity);
        columnOf = Arrays.copyOf(columnOf, capacity);
        values = Arrays.copyOf(values, capacity);
      }
      rowOf[size] = rows.add(row);
      columnOf[size] = columns.add(column);
      values[size++] = value;
      return this;
    }

    /** Returns the entries so far, of which there must be one. */
    public Entries build() {
      if (size == 0) {
        throw new IllegalArgumentException("No entry of the matrix is known.");
      }
      int[] order = new int[size];
      for (int i = 0; i < size; i++) {
        order[i] = i;
      }
      order = sorted(sorted(order, columnOf, columns.size()), rowOf, rows.size());
      int[] starts = new int[rows.size() + 1];
      int[] indices = new int[size];
      double[] means = new double[size];
      int count = 0;
      for (int from = 0, to = 0; from < size; from = to) {
        int first = order[from];
        double sum = 0;
        for (;
            to < size && rowOf[order[to]] == rowOf[first] && columnOf[order[to]] == columnOf[first];
            to++) {
          sum += values[order[to]];
        }
        indices[count] = columnOf[first];
        means[count++] = sum / (to - from);
        starts[rowOf[first] + 1] = count;
      }
      SparseMatrix matrix =
          SparseMatrix.wrap(
              columns.size(), starts, Arrays.copyOf(indices, count), Arrays.copyOf(means, count));
      return new Entries(rows.copy(), columns.copy(), matrix, size - count);
    }

    /** A stable counting sort. */
    private static int[] sorted(int[] order, int[] keys, int keyCount) {
      int[] next = new int[keyCount + 1];
      for (int entry : order) {
        next[keys[entry] + 1]++;
      }
      for (int key = 0; key < keyCount; key++) {
        next[key + 1] += next[key];
      }
      int[] sorted = new int[order.length];
      for (int entry : order) {
        sorted[next[keys[entry]]++] = entry;
      }
      return sorted;
    }
  }

  /**
   * Entries in two parts.
   *
   * @param kept those to fit
   * @param heldOut those to test the fit on
   */
  public record Split(Entries kept, Entries heldOut) {}

  /** Holds out a fraction of the entries at random. Each part gets at least one. */
  public Split split(double fraction, long seed) {
    if (!(fraction > 0 && fraction < 1)) {
      throw new IllegalArgumentException(
          "The fraction to hold out is between 0 and 1, not " + Arguments.show(fraction) + ".");
    }
    if (size() < 2) {
      throw new IllegalArgumentException("Holding out takes at least two entries.");
    }
    long wanted = Math.max(1, Math.min(size() - 1, Math.round(fraction * size())));
    SplittableRandom random = new SplittableRandom(seed);
    Builder kept = builder();
    Builder heldOut = builder();
    for (int entry = 0; entry < size(); entry++) {
      boolean held = random.nextInt(size() - entry) < wanted - heldOut.size;
      (held ? heldOut : kept).add(row(entry), column(entry), value(entry));
      Deadline.poll(LOOKUP_COST);
    }
    return new Split(kept.build(), heldOut.build());
  }

  /** Returns the number of entries. */
  public int size() {
    return rowOf.length;
  }

  /** Returns the id of an entry's row. */
  public String row(int entry) {
    return rows.list().get(rowOf[entry]);
  }

  /** Returns the id of an entry's column. */
  public String column(int entry) {
    return columns.list().get(matrix.columnIndices()[entry]);
  }

  /** Returns an entry's value. */
  public double value(int entry) {
    return matrix.values()[entry];
  }

  /** Returns the distinct ids of rows, in the order that they first appeared. */
  public List<String> rowIds() {
    return rows.list();
  }

  /** Returns the distinct ids of columns, in the order that they first appeared. */
  public List<String> columnIds() {
    return columns.list();
  }

  /** Returns how many of the entries given repeated a pair. */
  public int repeats() {
    return repeats;
  }

  SparseMatrix matrix() {
    return matrix;
  }

  /** Returns the position of a row, or −1. */
  int findRow(String id) {
    return rows.find(id);
  }

  /** Returns the position of a column, or −1. */
  int findColumn(String id) {
    return columns.find(id);
  }

  double mean() {
    double sum = 0;
    for (double value : matrix.values()) {
      sum += value;
    }
    // On a large offset the first sum loses digits, which the second gets back.
    double mean = sum / size();
    double remainder = 0;
    for (double value : matrix.values()) {
      remainder += value - mean;
    }
    return mean + remainder / size();
  }

  private static final class Ids {
    private final Map<String, Integer> positions = new HashMap<>();
    private final List<String> ids = new ArrayList<>();
    private final List<String> view = Collections.unmodifiableList(ids);

    int add(String id) {
      int position = find(Objects.requireNonNull(id));
      if (position < 0) {
        position = ids.size();
        positions.put(id, position);
        ids.add(id);
      }
      return position;
    }

    int find(String id) {
      return positions.getOrDefault(id, -1);
    }

    int size() {
      return ids.size();
    }

    List<String> list() {
      return view;
    }

    Ids copy() {
      Ids copy = new Ids();
      copy.positions.putAll(positions);
      copy.ids.addAll(ids);
      return copy;
    }
  }
}
