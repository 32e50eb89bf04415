package org.fenchel.kernel.internal;

/**
 * Splits a product that would take seconds into panels of rows, and polls the deadline before each.
 * Shorter products stay whole. The split does not depend on whether there is a deadline.
 */
public final class LongProducts {
  /** The multiply-adds of a panel, which take a fraction of a second. */
  public static final double WORK = 1L << 33;

  private static final int FEWEST_ROWS = 16;

  private LongProducts() {}

  /** Work on the rows from one up to another. */
  public interface Task {
    void run(int from, int to);
  }

  /** Returns how many rows make a panel, given the multiply-adds of one. */
  public static int height(double rowWork) {
    return (int) Math.max(FEWEST_ROWS, Math.min(1 << 30, WORK / rowWork))
        / FEWEST_ROWS
        * FEWEST_ROWS;
  }

  public static void forEach(int rows, double rowWork, Task task) {
    int height = height(rowWork);
    for (int from = 0; from < rows; ) {
      int count = Math.min(height, rows - from);
      Deadline.poll((long) (count * rowWork));
      task.run(from, from + count);
      from += count;
    }
  }

  /** Sets {@code C = α·A·B + β·C}, with {@code B} transposed or not. */
  public static void multiply(
      double alpha, Dense a, Dense b, boolean transposeB, double beta, Dense c) {
    // Products in f64 take twice as long.
    forEach(
        a.rows(),
        2.0 * b.length(),
        (from, to) ->
            Products.gemm(alpha, a.slice(from, to), false, b, transposeB, beta, c.slice(from, to)));
  }

  /** Sets {@code C = α·AᵀA}, adding up the panels of {@code A}. */
  public static void gram(double alpha, Dense a, Dense c) {
    forEach(
        a.rows(),
        2.0 * c.length(),
        (from, to) -> {
          Dense panel = a.slice(from, to);
          Products.gemm(alpha, panel, true, panel, false, from == 0 ? 0 : 1, c);
        });
  }
}
