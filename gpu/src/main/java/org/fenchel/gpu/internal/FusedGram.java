package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/** A kernel matrix whose tiles gather their own points, so that it needs no memory of its own. */
final class FusedGram implements Gram {
  /** The side of a {@code GramTile}. */
  private static final int TILE = 64;

  private final Launcher launcher;
  private final KernelFormula formula;
  private final Points rowPoints;
  private final Points columnPoints;
  private final String layout;
  private Indices columns;

  FusedGram(
      Launcher launcher,
      KernelFormula formula,
      Points rowPoints,
      Points columnPoints,
      Indices columns) {
    this.launcher = launcher;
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
    launcher.blocks(
        layout + "GramRows",
        Launcher.tiles(rows.length(), columns.length(), TILE),
        matrix(rows),
        out);
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    long weights = launcher.coefficients(coefficients, sums.rows() * rows.length());
    launcher.blocks(
        layout + "GramProduct",
        Launcher.ceilDiv(columns.length(), TILE),
        matrix(rows),
        sums.rows(),
        weights,
        sums);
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
