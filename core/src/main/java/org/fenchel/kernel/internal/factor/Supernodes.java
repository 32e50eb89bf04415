package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/**
 * Where the factor of a sparse symmetric matrix has entries. Neighbouring columns with nearly the
 * same rows form a <em>supernode</em>, which is stored as one dense row-major panel.
 */
final class Supernodes {
  /** Wider panels gain nothing in a product, and store more of an unused triangle. */
  static final int WIDEST = 192;

  /** Following a link of a graph misses the cache, and takes as long as this many operations. */
  static final long LINK = 16;

  /** The unknown that each column of the factor stands for. */
  final int[] order;

  /** The column of the factor for each unknown. */
  final int[] columnOf;

  final int[] supernodeOf;

  /** Supernode {@code s} has the columns from {@code firsts[s]} up to {@code firsts[s + 1]}. */
  final int[] firsts;

  /** Its rows, which begin with its own columns and ascend, start here in {@link #rows}. */
  final int[] rowStarts;

  final int[] rows;

  /** Its panel starts here in the factor's values. */
  final int[] panelStarts;

  Supernodes(SparseMatrix pattern, int[] given) {
    int n = given.length;
    int[] givenPlace = inverse(given);
    int[] parents = new int[n];
    int[] heights = new int[n];
    growTree(pattern, given, givenPlace, parents, heights);
    int[] visited = postorder(parents, heights);
    order = new int[n];
    for (int j = 0; j < n; j++) {
      order[j] = given[visited[j]];
    }
    columnOf = inverse(order);
    supernodeOf = new int[n];
    firsts = partition(visited, parents, heights);
    rowStarts = new int[count() + 1];
    panelStarts = new int[count() + 1];
    int[] above = new int[count()];
    for (int s = 0; s < count(); s++) {
      int last = visited[firsts[s + 1] - 1];
      int height = width(s) + heights[last];
      rowStarts[s + 1] = Math.addExact(rowStarts[s], height);
      panelStarts[s + 1] = Math.addExact(panelStarts[s], Math.multiplyExact(height, width(s)));
      above[s] = parents[last] < 0 ? -1 : supernodeOf[columnOf[given[parents[last]]]];
    }
    rows = listRows(pattern, above);
  }

  int count() {
    return firsts.length - 1;
  }

  int width(int supernode) {
    return firsts[supernode + 1] - firsts[supernode];
  }

  int height(int supernode) {
    return rowStarts[supernode + 1] - rowStarts[supernode];
  }

  private static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[permutation[i]] = i;
    }
    return inverse;
  }

  /**
   * Finds the elimination tree and each column's entries below the diagonal. Row {@code i} of the
   * factor is the union of the tree's paths from the matrix's entries in that row up to {@code i}.
   */
  private static void growTree(
      SparseMatrix pattern, int[] order, int[] place, int[] parents, int[] heights) {
    int[] starts = pattern.rowStarts();
    int[] columns = pattern.columnIndices();
    int[] reachedBy = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      parents[i] = -1;
      reachedBy[i] = i;
      long links = 1L + starts[order[i] + 1] - starts[order[i]];
      for (int k = starts[order[i]]; k < starts[order[i] + 1]; k++) {
        for (int j = place[columns[k]]; j < i && reachedBy[j] != i; j = parents[j]) {
          reachedBy[j] = i;
          heights[j]++;
          links++;
          if (parents[j] < 0) {
            parents[j] = i;
          }
        }
      }
      Deadline.poll(LINK * links);
    }
  }

  /** Lists each subtree in one run, with the tallest child last, where it can join its parent. */
  private static int[] postorder(int[] parents, int[] heights) {
    int n = parents.length;
    int[] sizes = new int[n];
    int[] tallest = new int[n];
    Arrays.fill(tallest, -1);
    for (int j = 0; j < n; j++) {
      sizes[j]++;
      int parent = parents[j];
      if (parent >= 0) {
        sizes[parent] += sizes[j];
        if (tallest[parent] < 0 || heights[j] >= heights[tallest[parent]]) {
          tallest[parent] = j;
        }
      }
    }
    int[] places = new int[n];
    int[] free = new int[n];
    int freeAtTop = n - 1;
    for (int j = n - 1; j >= 0; j--) {
      int parent = parents[j];
      if (parent < 0) {
        places[j] = freeAtTop;
        freeAtTop -= sizes[j];
      } else if (tallest[parent] == j) {
        places[j] = places[parent] - 1;
      } else {
        places[j] = free[parent];
        free[parent] -= sizes[j];
      }
      free[j] = places[j] - 1 - (tallest[j] < 0 ? 0 : sizes[tallest[j]]);
    }
    return inverse(places);
  }

  /** Joins a column to the child before it, as long as the panel stores few zeros for that. */
  private int[] partition(int[] visited, int[] parents, int[] heights) {
    int[] starts = new int[visited.length + 1];
    int count = 0;
    double needed = 0;
    for (int j = 0; j < visited.length; j++) {
      int below = heights[visited[j]];
      needed += below + 1;
      double width = count == 0 ? 1 : j - starts[count - 1] + 1;
      double stored = width * (width + 1) / 2 + width * below;
      boolean joins =
          j > 0
              && parents[visited[j - 1]] == visited[j]
              && width <= WIDEST
              && stored - needed <= 0.08 * stored + 2;
      if (!joins) {
        starts[count++] = j;
        needed = below + 1;
      }
      supernodeOf[j] = count - 1;
    }
    starts[count] = visited.length;
    return Arrays.copyOf(starts, count + 1);
  }

  /** Follows the same paths as {@link #growTree}, a supernode at a time. */
  private int[] listRows(SparseMatrix pattern, int[] above) {
    int[] listed = new int[rowStarts[count()]];
    int[] next = Arrays.copyOf(rowStarts, count());
    int[] starts = pattern.rowStarts();
    int[] columns = pattern.columnIndices();
    for (int i = 0; i < order.length; i++) {
      listed[next[supernodeOf[i]]++] = i;
      long links = 1L + starts[order[i] + 1] - starts[order[i]];
      for (int k = starts[order[i]]; k < starts[order[i] + 1]; k++) {
        int j = columnOf[columns[k]];
        if (j < i) {
          for (int s = supernodeOf[j]; listed[next[s] - 1] != i; s = above[s]) {
            listed[next[s]++] = i;
            links++;
          }
        }
      }
      Deadline.poll(LINK * links);
    }
    return listed;
  }
}
