package org.fenchel.glm.internal.bound;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;

/**
 * Measures an unpenalised fit that has no dual bound by its gradient {@code g}, with every column
 * at unit length. The residual is the larger of {@code ‖g‖} over its first value, and the share of
 * the objective that a step along each column would gain. The second keeps a solve going whose
 * optimum is far below its start.
 */
public final class ScaledGradient {
  private final CentredColumns columns;
  private final CentredLoss loss;
  private final double tolerance;
  private double first;
  private boolean byFloor;

  public ScaledGradient(CentredColumns columns, CentredLoss loss, double tolerance) {
    this.columns = columns;
    this.loss = loss;
    this.tolerance = tolerance;
  }

  /** Takes the sum of the losses, and for their slopes {@code u} the values {@code Xᵀu} and Σu. */
  public Measurement measure(double value, double[] products, double total, double floor) {
    double squares = total * total / columns.rows;
    for (int j = 0; j < columns.count; j++) {
      double slope = products[j] - columns.mean[j] * total;
      squares += columns.norm[j] > 0 ? Math.pow(slope / columns.norm[j], 2) : 0;
    }
    first = first > 0 ? first : squares;
    double gain = squares / 2 / loss.datafit.smoothness();
    double residual =
        squares == 0 ? 0 : Math.max(Math.sqrt(squares / first), gain / Math.max(value, floor));
    byFloor = residual <= tolerance && gain > tolerance * value;
    return new Measurement(
        value / columns.rows, OptionalDouble.empty(), 0, OptionalDouble.of(residual), false);
  }

  public List<String> warnings() {
    if (columns.nearlyConstant > 1) {
      return List.of(
          columns.nearlyConstant
              + " features are nearly constant, so without an intercept they are nearly dependent, and the small gradient does not prove that the fit is best. Centre them, or fit an intercept.");
    }
    return byFloor ? List.of(Outcome.BY_FLOOR) : List.of();
  }
}
