package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The rows of a data set grouped by class, with the classes in LIBSVM's order. */
public final class Classes {
  private final int[] labels;
  private final int[] starts;
  private final int[] rows;

  public Classes(double[] rowLabels) {
    Map<Integer, Integer> numbers = new LinkedHashMap<>();
    int[] classOf = new int[rowLabels.length];
    for (int row = 0; row < rowLabels.length; row++) {
      int label = (int) rowLabels[row];
      if (label != rowLabels[row]) {
        throw new IllegalArgumentException(
            "Point "
                + (row + 1)
                + " has the label "
                + rowLabels[row]
                + ", but class labels are whole numbers that fit 32 bits.");
      }
      Integer known = numbers.get(label);
      classOf[row] = known != null ? known : numbers.size();
      if (known == null) {
        numbers.put(label, classOf[row]);
      }
    }
    labels = new int[numbers.size()];
    for (Map.Entry<Integer, Integer> entry : numbers.entrySet()) {
      labels[entry.getValue()] = entry.getKey();
    }
    // Classes go by first appearance, except that +1 precedes −1 and so has the positive side.
    if (Arrays.equals(labels, new int[] {-1, 1})) {
      labels[0] = 1;
      labels[1] = -1;
      for (int row = 0; row < classOf.length; row++) {
        classOf[row] = 1 - classOf[row];
      }
    }
    starts = new int[labels.length + 1];
    for (int number : classOf) {
      starts[number + 1]++;
    }
    for (int number = 0; number < labels.length; number++) {
      starts[number + 1] += starts[number];
    }
    rows = new int[classOf.length];
    int[] next = starts.clone();
    for (int row = 0; row < classOf.length; row++) {
      rows[next[classOf[row]]++] = row;
    }
  }

  public int count() {
    return labels.length;
  }

  public int[] labels() {
    return labels;
  }

  /** Returns the rows of the data set, class after class. A position in it is called a point. */
  public int[] rows() {
    return rows;
  }

  /** Returns the first point of a class. */
  public int start(int number) {
    return starts[number];
  }

  /** Returns the number of points in the two largest classes. */
  public int largestPair() {
    int largest = 0;
    int second = 0;
    for (int number = 0; number < labels.length; number++) {
      second = Math.max(second, Math.min(largest, size(number)));
      largest = Math.max(largest, size(number));
    }
    return largest + second;
  }

  public int size(int number) {
    return starts[number + 1] - starts[number];
  }
}
