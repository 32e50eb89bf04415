package org.fenchel.io.internal;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Parsed lines: their leading numbers, row after row, and their sparse entries. */
public final class ParsedRows {
  private static final int LARGEST_SEGMENT = 1 << 22;

  private final int leading;
  private final List<int[]> indices = new ArrayList<>();
  private final List<double[]> values = new ArrayList<>();
  private double[] heads = new double[0];
  private @Nullable String[] words = new String[0];
  private int[] rowStarts = new int[1];
  private int count;
  private int entries;
  private int room;
  private int maxIndex = -1;

  /** Rows and entries are never moved if there turn out to be as many as expected. */
  ParsedRows(int leading, int expectedRows, int expectedEntries) {
    this.leading = leading;
    resize(expectedRows);
    if (expectedEntries > 0) {
      addSegment(expectedEntries);
    }
  }

  private void resize(int rows) {
    words = Arrays.copyOf(words, rows);
    heads = Arrays.copyOf(heads, rows * leading);
    rowStarts = Arrays.copyOf(rowStarts, rows + 1);
  }

  private void addSegment(int length) {
    indices.add(new int[length]);
    values.add(new double[length]);
    room = length;
  }

  /** Adds rows, whose entries must follow. */
  void addRows(int rows, int[] ends, double[] leadingNumbers, @Nullable String[] leadingWords) {
    if (count + rows > words.length) {
      long most = Shape.MAX_SIZE / Math.max(1, leading);
      resize((int) Math.max(count + rows, Math.min(most, 2L * count)));
    }
    System.arraycopy(leadingNumbers, 0, heads, count * leading, rows * leading);
    System.arraycopy(leadingWords, 0, words, count, rows);
    for (int row = 0; row < rows; row++) {
      rowStarts[++count] = entries + ends[row];
    }
  }

  void addEntries(int length, int[] newIndices, double[] newValues, int largestIndex) {
    for (int done = 0; done < length; ) {
      if (room == 0) {
        addSegment(Math.max(length - done, Math.min(LARGEST_SEGMENT, entries / 4)));
      }
      int last = indices.size() - 1;
      int at = indices.get(last).length - room;
      int moved = Math.min(room, length - done);
      System.arraycopy(newIndices, done, indices.get(last), at, moved);
      System.arraycopy(newValues, done, values.get(last), at, moved);
      room -= moved;
      done += moved;
    }
    entries += length;
    maxIndex = Math.max(maxIndex, largestIndex);
  }

  public int count() {
    return count;
  }

  /** Returns how many numbers the rows hold. */
  long size() {
    return (long) count * leading + entries;
  }

  public double[] heads() {
    if (heads.length != count * leading) {
      heads = Arrays.copyOf(heads, count * leading);
    }
    return heads;
  }

  /** Returns each row's label where that is a word, and null where it is a number. */
  public @Nullable String[] words() {
    return Arrays.copyOf(words, count);
  }

  /** Returns the entries, with the indices as column numbers. */
  public SparseMatrix matrix() {
    if (indices.size() != 1 || room > 0) {
      // One after the other, so that the segments of the first are free for the second.
      join(indices, new int[entries]);
      join(values, new double[entries]);
      room = 0;
    }
    return SparseMatrix.wrap(
        maxIndex + 1, Arrays.copyOf(rowStarts, count + 1), indices.get(0), values.get(0));
  }

  private <A> void join(List<A> segments, A whole) {
    int at = 0;
    for (A segment : segments) {
      int length = Math.min(entries - at, Array.getLength(segment));
      System.arraycopy(segment, 0, whole, at, length);
      at += length;
    }
    segments.clear();
    segments.add(whole);
  }
}
