package org.fenchel.regression.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.ScaledGradient;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;

/**
 * Least squares for sparse columns that are too many to factorise: conjugate gradients on the
 * normal equations, which are never formed. From zero it tends to the solution of least norm. It
 * has no bound, and stops on the {@link ScaledGradient}.
 *
 * <p>Columns in very different units would stall it, so those are scaled to unit length. The norm
 * that is least is then that of the scaled coefficients.
 */
final class Cgls implements PathSolver {
  private static final double ROUNDING = 1e-13;

  /** Columns are scaled if their typical entries differ by more than this factor. */
  private static final double WIDEST_UNITS = 256;

  private final ColumnProducts design;
  private final CentredLoss loss;
  private final Dense w;
  private final Dense gradient;
  private final Dense direction;
  private final Dense misfit;
  private final Dense image;
  private final Dense preconditioner;
  private final Dense preconditioned;
  private final ScaledGradient residual;
  private final Accuracy accuracy;
  private final double first;
  private double squares;
  private double value = Double.NaN;

  Cgls(ColumnProducts design, CentredLoss loss, double tolerance) {
    this.design = design;
    this.loss = loss;
    int p = design.columns.count;
    w = design.host.zeros(p);
    gradient = design.host.zeros(p);
    direction = design.host.zeros(p);
    preconditioned = design.host.zeros(p);
    preconditioner = design.host.zeros(p);
    preconditioner.write(preconditioner(design.columns));
    residual = new ScaledGradient(design.columns, loss, tolerance);
    accuracy = new Accuracy(tolerance, Precision.F64);
    misfit = design.vector();
    image = design.vector();
    loss.gradient(image, misfit);
    differentiate();
    direction.scale(-1, preconditioned);
    squares = gradient.dot(preconditioned);
    first = Math.sqrt(squares);
  }

  private static double[] preconditioner(CentredColumns columns) {
    DoubleSummaryStatistics units =
        IntStream.range(0, columns.count)
            .filter(j -> columns.norm[j] > 0)
            .mapToDouble(j -> columns.norm[j] / Math.sqrt(columns.entries(j)))
            .summaryStatistics();
    boolean scaled = units.getMax() > WIDEST_UNITS * units.getMin();
    return Arrays.stream(columns.norm)
        .map(norm -> scaled && norm > 0 ? 1 / (norm * norm) : 1)
        .toArray();
  }

  private void differentiate() {
    if (design.columns.intercept) {
      Elementwise.affine(1, misfit, -misfit.sum() / misfit.length(), misfit);
    }
    design.correlate(misfit, gradient.doubles());
    preconditioned.multiply(preconditioner, gradient);
  }

  /** Returns the intercept that centres {@code Xv}. */
  private double level(Dense v) {
    return -v.dot(Tensor.wrap(design.columns.mean));
  }

  @Override
  public void step() {
    // A gradient of pure rounding errors leads into the null space, where steps have no limit.
    if (isAtRounding()) {
      return;
    }
    design.times(direction.doubles(), level(direction), image);
    double t = -gradient.dot(direction) / image.dot(image);
    w.combine(1, w, t, direction);
    misfit.combine(1, misfit, t, image);
    differentiate();
    double next = gradient.dot(preconditioned);
    direction.combine(next / squares, direction, -1, preconditioned);
    squares = next;
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return 10;
  }

  @Override
  public Measurement measure() {
    design.times(w.doubles(), level(w), image);
    value = loss.gradient(image, misfit);
    differentiate();
    return residual.measure(value, gradient.doubles(), 0, accuracy.floor(loss, 0));
  }

  @Override
  public double objective() {
    return value / image.length();
  }

  @Override
  public boolean isAtRounding() {
    return !(Math.sqrt(squares) > ROUNDING * first);
  }

  /** BLAS has no sparse products. */
  @Override
  public boolean uses(Backend backend) {
    return backend == Backend.CUDA;
  }

  @Override
  public List<String> warnings() {
    return residual.warnings();
  }

  @Override
  public StallRule stallRule() {
    return StallRule.PLATEAU;
  }

  @Override
  public void setPenalty(ElasticNet none) {}

  @Override
  public Coefficients fit() {
    return design.columns.original(w.doubles(), level(w) + loss.offset);
  }

  @Override
  public String name() {
    return "cgls";
  }

  @Override
  public long iterationLimit() {
    return 100_000;
  }
}
