package org.fenchel.gpu.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.DualRounds;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/** A kernel matrix whose tiles gather their own points, so that it needs no memory of its own. */
final class FusedGram implements Gram {
  /** The formula takes about as long as so many flops, and so does a step of a sparse merge. */
  private static final double FORMULA = 48;

  private static final double MERGE = 50;

  private final Launcher launcher;
  private final Launcher f64;
  private final KernelFormula formula;
  private final Points rowPoints;
  private final Points columnPoints;
  private final String layout;
  private Indices columns;

  FusedGram(
      Launcher launcher,
      Launcher f64,
      KernelFormula formula,
      Points rowPoints,
      Points columnPoints,
      Indices columns) {
    this.launcher = launcher;
    this.f64 = f64;
    this.formula = formula;
    this.rowPoints = rowPoints;
    this.columnPoints = columnPoints;
    this.columns = columns;
    layout = rowPoints.matrix() instanceof Csr ? "Sparse" : "Dense";
  }

  @Override
  public void selectColumns(Indices chosen) {
    columns = chosen;
  }

  @Override
  public void compute(Indices rows, Dense out) {
    int width = columns.length();
    int height = rowsAtOnce(rows);
    for (int top = 0; top < rows.length(); top += height) {
      Indices panel = rows.slice(top, Math.min(rows.length(), top + height));
      int side = side(panel);
      launcher.blocks(
          layout + "GramRows" + side,
          Launcher.tiles(panel.length(), width, side),
          matrix(panel),
          out.view(top * width, Shape.of(panel.length() * width)),
          work(panel, panel.length()));
    }
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    Launcher.Coefficients weights = launcher.rounded(coefficients, sums.rows() * rows.length());
    multiply(rows, weights, new Ring(0, 0, 0), sums);
  }

  /**
   * Rows of the matrix on the device, of which the next to be overwritten is number {@code next}.
   */
  record Ring(long address, int capacity, long next) {}

  /** Multiplies by coefficients that are on the device, and keeps as many rows as a ring holds. */
  void multiply(Indices rows, Launcher.Coefficients coefficients, Ring ring, Dense sums) {
    int height = rowsAtOnce(rows);
    for (int top = 0; top < rows.length() && sums.length() > 0; top += height) {
      Indices panel = rows.slice(top, Math.min(rows.length(), top + height));
      int side = side(panel);
      long strips = Launcher.ceilDiv(columns.length(), side);
      long tiles = Launcher.ceilDiv(panel.length(), side);
      // Blocks that take equally many tiles end together.
      int each = (int) Math.max(1, tiles * strips / (2 * ProductTiles.BUSY_BLOCKS));
      int parts = (int) Launcher.ceilDiv(tiles, each);
      int kept = Math.max(0, Math.min(panel.length(), ring.capacity() - top));
      long partials = launcher.partials((long) parts * sums.length());
      launcher.blocks(
          layout + "GramProduct" + side,
          strips * parts,
          matrix(panel),
          sums.rows(),
          coefficients.address() + (long) top * launcher.precision().bytes(),
          rows.length(),
          List.of(
              ring.address(),
              ring.capacity(),
              kept == 0 ? 0 : (ring.next() + top) % ring.capacity(),
              kept),
          parts,
          partials,
          work(panel, kept));
      launcher.join(partials, parts, coefficients.unit(), 1, sums);
    }
  }

  /** The strips are tall, for a GPU would be idle on the host's. */
  @Override
  public void multiplySymmetric(Indices rows, double[] coefficients, Dense sums) {
    int height = rowsAtOnce(rows);
    for (int from = 0; from < rows.length(); from += height) {
      int to = Math.min(rows.length(), from + height);
      Deadline.poll((long) (to - from) * sums.length());
      multiply(rows.slice(from, to), Arrays.copyOfRange(coefficients, from, to), sums);
      if (to < rows.length()) {
        // The deadline cannot call back what has been launched.
        launcher.pool().stream().finish();
      }
    }
  }

  @Override
  public Optional<DualRounds> rounds(DualRounds.Limits limits, Workspace workspace) {
    return Optional.of(new CudaDualRounds(launcher, f64, this, limits, workspace));
  }

  private int side(Indices rows) {
    return rowPoints.matrix() instanceof Csr
        ? ProductTiles.SMALL
        : ProductTiles.side(rows.length(), columns.length(), launcher.precision());
  }

  private int rowsAtOnce(Indices rows) {
    double depth = entries(rowPoints) + entries(columnPoints);
    double flops = FORMULA + (rowPoints.matrix() instanceof Csr ? MERGE * depth : depth);
    return ProductTiles.rowsAtOnce(rows.length(), flops * columns.length(), launcher.precision());
  }

  /** Returns the mean number of a point's stored features. */
  private static double entries(Points points) {
    return points.matrix() instanceof Csr sparse
        ? sparse.values().length() / Math.max(1.0, sparse.rows())
        : points.matrix().columns();
  }

  private Launcher.Work work(Indices rows, int written) {
    double read = rows.length() * entries(rowPoints) + columns.length() * entries(columnPoints);
    return new Launcher.Work(
        (double) rows.length() * columns.length() * (entries(rowPoints) + entries(columnPoints)),
        (read + (double) written * columns.length()) * launcher.precision().bytes());
  }

  /** Returns the fields of a {@code KernelMatrix}. */
  private List<Object> matrix(Indices rows) {
    return List.of(
        formula,
        rowPoints.matrix().columns(),
        selection(rowPoints, rows),
        selection(columnPoints, columns));
  }

  private static List<Object> selection(Points points, Indices chosen) {
    return List.of(points.matrix(), points.squaredNorms(), chosen, chosen.length());
  }
}
