package org.fenchel.io.table;

import java.util.Arrays;

/** The line of each row, stored as the runs of rows on consecutive lines. */
final class LineNumbers {
  private int[] firstRows = new int[4];
  private long[] firstLines = new long[4];
  private int runs;
  private int rows;

  void add(long line) {
    if (runs == 0 || line - firstLines[runs - 1] != rows - firstRows[runs - 1]) {
      if (runs == firstRows.length) {
        firstRows = Arrays.copyOf(firstRows, 2 * runs);
        firstLines = Arrays.copyOf(firstLines, 2 * runs);
      }
      firstRows[runs] = rows;
      firstLines[runs++] = line;
    }
    rows++;
  }

  int size() {
    return rows;
  }

  long of(int row) {
    int found = Arrays.binarySearch(firstRows, 0, runs, row);
    int run = found >= 0 ? found : -found - 2;
    return firstLines[run] + row - firstRows[run];
  }
}
