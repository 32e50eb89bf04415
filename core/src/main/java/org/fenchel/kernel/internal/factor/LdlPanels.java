package org.fenchel.kernel.internal.factor;

import java.util.Arrays;

/** The dense arithmetic of a sparse LDLᵀ: one panel's update of another, and its own pivots. */
final class LdlPanels {
  /** A GEMM is worth the cost of packing from this depth, and from this many multiplications. */
  private static final int DEEP = 8;

  private static final long LARGE = 8192;

  /** Up to this many columns of a panel are eliminated by plain loops. */
  private static final int NARROW = 12;

  /** A pivot below this fraction of the magnitude of its terms is rounding error. */
  private static final double CANCELLED = 1e-15;

  /**
   * The fraction of that magnitude that replaces such a pivot. A larger pivot damps the unknown
   * instead of magnifying noise.
   */
  private static final double REPLACEMENT = 1e-10;

  private final Supernodes layout;
  private final double[] values;
  private final double[] pivots;
  private final double[] signs;
  private final Primitives primitives;

  /** The sum of the sizes of the terms that have gone into each pivot. */
  private final double[] magnitudes;

  /** Where each row of the open panel starts in the values, less its first column. */
  private final int[] rowOffsets;

  private final double[] scaled;
  private double[] product = {};
  private int replaced;

  LdlPanels(
      Supernodes layout, double[] values, double[] pivots, double[] signs, Primitives primitives) {
    this.layout = layout;
    this.values = values;
    this.pivots = pivots;
    this.signs = signs;
    this.primitives = primitives;
    magnitudes = new double[pivots.length];
    rowOffsets = new int[pivots.length];
    int widest = 0;
    for (int s = 0; s < layout.count(); s++) {
      widest = Math.max(widest, layout.width(s));
    }
    scaled = new double[widest * widest];
  }

  void reset() {
    Arrays.fill(magnitudes, 0);
    replaced = 0;
  }

  int replaced() {
    return replaced;
  }

  /** Makes a supernode the target of updates, and shifts its diagonal. */
  void open(int s, double[] shift) {
    int first = layout.firsts[s];
    int width = layout.width(s);
    int offset = layout.panelStarts[s] - first;
    for (int r = layout.rowStarts[s]; r < layout.rowStarts[s + 1]; r++, offset += width) {
      rowOffsets[layout.rows[r]] = offset;
    }
    for (int j = first; j < first + width; j++) {
      values[rowOffsets[j] + j] += shift[layout.order[j]];
      magnitudes[j] += Math.abs(values[rowOffsets[j] + j]);
    }
  }

  /**
   * Subtracts {@code L₂·D·L₁ᵀ} from the open panel, where {@code L₂} is the source's rows from
   * {@code from} on, and {@code L₁} those of them that are columns of the target. Returns the first
   * row beyond {@code L₁}.
   */
  int update(int target, int source, int from) {
    int[] rows = layout.rows;
    int top = layout.rowStarts[source];
    int height = layout.height(source);
    int depth = layout.width(source);
    int at = layout.panelStarts[source];
    int to = from + 1;
    while (to < height && rows[top + to] < layout.firsts[target + 1]) {
      to++;
    }
    if (depth == 1) {
      double pivot = pivots[layout.firsts[source]];
      for (int c = from; c < to; c++) {
        double factor = pivot * values[at + c];
        int column = rows[top + c];
        for (int r = c; r < height; r++) {
          values[rowOffsets[rows[top + r]] + column] -= factor * values[at + r];
        }
      }
    } else if (depth >= DEEP
        && to - from >= 4
        && (long) depth * (to - from) * (height - from) >= LARGE) {
      updateByProduct(source, from, to);
    } else {
      updateByDots(source, from, to);
    }
    return to;
  }

  private void updateByDots(int source, int from, int to) {
    int[] rows = layout.rows;
    int top = layout.rowStarts[source];
    int height = layout.height(source);
    int depth = layout.width(source);
    int at = layout.panelStarts[source];
    int first = layout.firsts[source];
    for (int c = from; c < to; c++) {
      for (int k = 0; k < depth; k++) {
        scaled[k] = pivots[first + k] * values[at + c * depth + k];
      }
      int column = rows[top + c];
      int r = c;
      // Four rows share each load of the scaled row, and hide each other's latency.
      for (; r + 3 < height; r += 4) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int k = 0, p = at + r * depth; k < depth; k++, p++) {
          double x = scaled[k];
          s0 += x * values[p];
          s1 += x * values[p + depth];
          s2 += x * values[p + 2 * depth];
          s3 += x * values[p + 3 * depth];
        }
        values[rowOffsets[rows[top + r]] + column] -= s0;
        values[rowOffsets[rows[top + r + 1]] + column] -= s1;
        values[rowOffsets[rows[top + r + 2]] + column] -= s2;
        values[rowOffsets[rows[top + r + 3]] + column] -= s3;
      }
      for (; r < height; r++) {
        values[rowOffsets[rows[top + r]] + column] -=
            Primitives.plainDot(values, at + r * depth, scaled, 0, depth);
      }
    }
  }

  private void updateByProduct(int source, int from, int to) {
    int[] rows = layout.rows;
    int top = layout.rowStarts[source] + from;
    int height = layout.height(source) - from;
    int width = to - from;
    Window lower = panel(source).part(from, 0, height, layout.width(source));
    product = RowArrays.atLeast(product, height * width);
    Arrays.fill(product, 0, height * width, 0);
    primitives.subtractProduct(
        lower,
        false,
        scaledTranspose(lower, width, layout.firsts[source]),
        new Window(product, 0, height, width, width));
    for (int r = 0; r < height; r++) {
      int offset = rowOffsets[rows[top + r]];
      for (int c = 0, end = Math.min(r + 1, width); c < end; c++) {
        values[offset + rows[top + c]] += product[r * width + c];
      }
    }
  }

  /** Returns {@code D·L₁ᵀ} for the first rows of {@code l}, whose pivots start at {@code first}. */
  private Window scaledTranspose(Window l, int rows, int first) {
    for (int r = 0; r < rows; r++) {
      for (int k = 0, at = l.at(r, 0); k < l.columns; k++) {
        scaled[k * rows + r] = pivots[first + k] * values[at + k];
      }
    }
    return new Window(scaled, 0, l.columns, rows, rows);
  }

  private Window panel(int s) {
    return new Window(
        values, layout.panelStarts[s], layout.height(s), layout.width(s), layout.width(s));
  }

  /** Eliminates the columns of the open panel, which has had all its updates. */
  void factor(int s) {
    if (layout.width(s) > 1) {
      factor(s, 0, layout.width(s));
      return;
    }
    int at = layout.panelStarts[s];
    int top = layout.rowStarts[s];
    double inverse = 1 / accept(layout.firsts[s], values[at]);
    for (int r = 1, height = layout.height(s); r < height; r++) {
      double entry = values[at + r];
      values[at + r] = entry * inverse;
      magnitudes[layout.rows[top + r]] += Math.abs(entry * values[at + r]);
    }
  }

  private void factor(int s, int from, int to) {
    int height = layout.height(s);
    int width = to - from;
    if (width <= NARROW || (long) (height - from) * width * width < 4 * LARGE) {
      eliminate(s, from, to);
      return;
    }
    int middle = from + width / 2;
    factor(s, from, middle);
    Window left = panel(s).part(middle, from, height - middle, middle - from);
    primitives.subtractProduct(
        left,
        false,
        scaledTranspose(left, to - middle, layout.firsts[s] + from),
        panel(s).part(middle, middle, height - middle, to - middle));
    factor(s, middle, to);
  }

  /**
   * Row by row: {@code u = L₁₁⁻¹·a}, then {@code l = D⁻¹·u}, and on the diagonal {@code a − lᵀu}.
   */
  private void eliminate(int s, int from, int to) {
    int stride = layout.width(s);
    int first = layout.firsts[s] + from;
    int corner = layout.panelStarts[s] + from * stride + from;
    int top = layout.rowStarts[s] + from;
    int width = to - from;
    for (int r = 0, height = layout.height(s) - from; r < height; r++) {
      int at = corner + r * stride;
      double sum = 0;
      double magnitude = 0;
      for (int k = 0, end = Math.min(r, width); k < end; k++) {
        double u = values[at + k] - Primitives.plainDot(values, corner + k * stride, scaled, 0, k);
        double l = u / pivots[first + k];
        scaled[k] = u;
        values[at + k] = l;
        sum += l * u;
        magnitude += Math.abs(l * u);
      }
      magnitudes[layout.rows[top + r]] += magnitude;
      if (r < width) {
        accept(first + r, values[at + r] - sum);
      }
    }
  }

  private double accept(int column, double pivot) {
    if (signs[column] * pivot > CANCELLED * magnitudes[column]) {
      pivots[column] = pivot;
    } else {
      replaced++;
      double size = Math.max(Math.abs(pivot), REPLACEMENT * magnitudes[column]);
      pivots[column] = signs[column] * (size > 0 ? size : 1);
    }
    return pivots[column];
  }
}
