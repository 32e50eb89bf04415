package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import java.util.BitSet;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.backend.Kernels;

/**
 * {@code M + diag(shift) = LDLᵀ} for a sparse quasi-definite matrix, one whose pivots have known
 * signs in any order of elimination. It is supernodal and left-looking, and runs on the host. Large
 * updates are the back end's GEMM.
 *
 * <p>A pivot that cancels to rounding error, or has the wrong sign, is replaced. The factor is then
 * that of a nearby matrix, and the caller refines what it solves.
 */
public final class SparseLdl {
  /** More entries than this do not fit one array, with the zeros that panels add. */
  private static final double MAX_ENTRIES = 1.5e9;

  private final Supernodes layout;
  private final double[] entries;
  private final int[] positions;
  private final double[] values;
  private final double[] pivots;
  private final double[] work;
  private final LdlPanels panels;

  /** Each finished supernode waits in the list of the next one that it updates. */
  private final int[] waiting;

  private final int[] nextWaiting;

  /** How many of its rows a finished supernode has used up. */
  private final int[] used;

  /**
   * Lays out the factor.
   *
   * @param matrix has both triangles
   * @param negative the unknowns whose pivots are negative
   */
  public SparseLdl(SparseMatrix matrix, Ordering ordering, BitSet negative, Kernels host) {
    layout = new Supernodes(matrix, ordering.order());
    int n = matrix.rows();
    entries = matrix.values();
    positions = positions(matrix);
    values = new double[layout.panelStarts[layout.count()]];
    pivots = new double[n];
    work = new double[n];
    double[] signs = new double[n];
    for (int j = 0; j < n; j++) {
      signs[j] = negative.get(layout.order[j]) ? -1 : 1;
    }
    panels = new LdlPanels(layout, values, pivots, signs, new Primitives(host));
    waiting = new int[layout.count()];
    nextWaiting = new int[layout.count()];
    used = new int[layout.count()];
  }

  /** Returns how many entries a factor may have, leaving memory for its zeros and for all else. */
  public static double capacity() {
    return Math.min(MAX_ENTRIES, 0.6 * (double) Heap.size() / Double.BYTES);
  }

  /** Returns where each entry goes in the panels, or −1 for those above the diagonal. */
  private int[] positions(SparseMatrix matrix) {
    int[] found = new int[matrix.entries()];
    int[] rowInPanel = new int[matrix.rows()];
    for (int s = 0; s < layout.count(); s++) {
      for (int r = 0; r < layout.height(s); r++) {
        rowInPanel[layout.rows[layout.rowStarts[s] + r]] = r;
      }
      for (int j = layout.firsts[s]; j < layout.firsts[s + 1]; j++) {
        int unknown = layout.order[j];
        int top = layout.panelStarts[s] + j - layout.firsts[s];
        for (int k = matrix.rowStarts()[unknown]; k < matrix.rowStarts()[unknown + 1]; k++) {
          int i = layout.columnOf[matrix.columnIndices()[k]];
          found[k] = i < j ? -1 : top + rowInPanel[i] * layout.width(s);
        }
        Deadline.poll(
            Supernodes.LINK * (matrix.rowStarts()[unknown + 1] - matrix.rowStarts()[unknown]));
      }
    }
    return found;
  }

  /** Returns the number of values that the factor stores. */
  public int size() {
    return values.length;
  }

  /**
   * Factorises the matrix plus a diagonal, and returns how many pivots had to be replaced. If the
   * deadline abandons it, there is no factor to solve with until it is called again.
   */
  public int factor(double[] shift) {
    Arrays.fill(values, 0);
    for (int k = 0; k < positions.length; k++) {
      if (positions[k] >= 0) {
        values[positions[k]] = entries[k];
      }
    }
    Arrays.fill(waiting, -1);
    panels.reset();
    for (int s = 0; s < layout.count(); s++) {
      panels.open(s, shift);
      int source = waiting[s];
      while (source >= 0) {
        int following = nextWaiting[source];
        int from = used[source];
        int to = panels.update(s, source, from);
        enqueue(source, to);
        Deadline.poll((long) (to - from) * (layout.height(source) - from) * layout.width(source));
        source = following;
      }
      panels.factor(s);
      enqueue(s, layout.width(s));
      Deadline.poll((long) layout.height(s) * layout.width(s) * layout.width(s));
    }
    return panels.replaced();
  }

  private void enqueue(int supernode, int row) {
    used[supernode] = row;
    if (row < layout.height(supernode)) {
      int target = layout.supernodeOf[layout.rows[layout.rowStarts[supernode] + row]];
      nextWaiting[supernode] = waiting[target];
      waiting[target] = supernode;
    }
  }

  /** Overwrites {@code b} with {@code (LDLᵀ)⁻¹·b}. */
  public void solve(double[] b) {
    int[] order = layout.order;
    for (int j = 0; j < work.length; j++) {
      work[j] = b[order[j]];
    }
    for (int s = 0; s < layout.count(); s++) {
      forward(s);
    }
    for (int j = 0; j < work.length; j++) {
      work[j] /= pivots[j];
    }
    for (int s = layout.count() - 1; s >= 0; s--) {
      backward(s);
    }
    for (int j = 0; j < work.length; j++) {
      b[order[j]] = work[j];
    }
  }

  private void forward(int s) {
    int[] rows = layout.rows;
    int first = layout.firsts[s];
    int width = layout.width(s);
    int top = layout.rowStarts[s];
    int height = layout.height(s);
    int at = layout.panelStarts[s];
    if (width == 1) {
      double x = work[first];
      for (int r = 1; r < height; r++) {
        work[rows[top + r]] -= values[at + r] * x;
      }
      return;
    }
    int r = 1;
    for (; r < width; r++) {
      work[first + r] -= Primitives.plainDot(values, at + r * width, work, first, r);
    }
    // Four rows share each load, and hide each other's latency.
    for (; r + 3 < height; r += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int k = 0, p = at + r * width; k < width; k++, p++) {
        double x = work[first + k];
        s0 += x * values[p];
        s1 += x * values[p + width];
        s2 += x * values[p + 2 * width];
        s3 += x * values[p + 3 * width];
      }
      work[rows[top + r]] -= s0;
      work[rows[top + r + 1]] -= s1;
      work[rows[top + r + 2]] -= s2;
      work[rows[top + r + 3]] -= s3;
    }
    for (; r < height; r++) {
      work[rows[top + r]] -= Primitives.plainDot(values, at + r * width, work, first, width);
    }
  }

  private void backward(int s) {
    int[] rows = layout.rows;
    int first = layout.firsts[s];
    int width = layout.width(s);
    int top = layout.rowStarts[s];
    int at = layout.panelStarts[s];
    int r = layout.height(s) - 1;
    if (width == 1) {
      double sum = 0;
      for (; r > 0; r--) {
        sum += values[at + r] * work[rows[top + r]];
      }
      work[first] -= sum;
      return;
    }
    // Four rows at a time save three of every four stores.
    for (; r - 3 >= width; r -= 4) {
      double x0 = work[rows[top + r - 3]];
      double x1 = work[rows[top + r - 2]];
      double x2 = work[rows[top + r - 1]];
      double x3 = work[rows[top + r]];
      for (int k = 0, p = at + (r - 3) * width; k < width; k++, p++) {
        work[first + k] -=
            (x0 * values[p] + x1 * values[p + width])
                + (x2 * values[p + 2 * width] + x3 * values[p + 3 * width]);
      }
    }
    for (; r > 0; r--) {
      double x = work[rows[top + r]];
      for (int k = 0, end = Math.min(r, width); k < end; k++) {
        work[first + k] -= x * values[at + r * width + k];
      }
    }
  }
}
