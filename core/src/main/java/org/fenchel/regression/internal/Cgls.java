package org.fenchel.regression.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Plateau;

/**
 * Least squares for sparse columns that are too many to factorise: conjugate gradients on the
 * normal equations, which are never formed. From zero it tends to the solution of least norm. It
 * has no bound, and stops on {@code ‖Xᵀr‖} as a share of its first value.
 */
final class Cgls implements Fitter {
  private static final double ROUNDING = 1e-13;

  private final Design design;
  private final RowLoss loss;
  private final Dense w;
  private final Dense gradient;
  private final Dense direction;
  private final Dense misfit;
  private final Dense image;
  private final double first;
  private double squares;

  Cgls(Design design, RowLoss loss) {
    this.design = design;
    this.loss = loss;
    w = design.host.zeros(design.columns.count);
    gradient = design.host.zeros(design.columns.count);
    direction = design.host.zeros(design.columns.count);
    misfit = design.vector();
    image = design.vector();
    loss.slopes(image, misfit);
    differentiate();
    direction.scale(-1, gradient);
    squares = gradient.dot(gradient);
    first = Math.sqrt(squares);
  }

  private void differentiate() {
    if (design.columns.intercept) {
      Elementwise.affine(1, misfit, -misfit.sum() / misfit.length(), misfit);
    }
    design.correlate(misfit, gradient.doubles());
  }

  /** Returns the intercept that centres {@code Xv}. */
  private double level(Dense v) {
    return -v.dot(Tensor.wrap(design.columns.mean));
  }

  @Override
  public void step() {
    // A gradient of pure rounding errors leads into the null space, where steps have no limit.
    if (!(Math.sqrt(squares) > ROUNDING * first)) {
      return;
    }
    design.times(direction.doubles(), level(direction), image);
    double t = -gradient.dot(direction) / image.dot(image);
    w.combine(1, w, t, direction);
    misfit.combine(1, misfit, t, image);
    differentiate();
    double next = gradient.dot(gradient);
    direction.combine(next / squares, direction, -1, gradient);
    squares = next;
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return 10;
  }

  @Override
  public Measurement measure() {
    design.times(w.doubles(), level(w), image);
    double value = loss.slopes(image, misfit);
    differentiate();
    OptionalDouble residual = OptionalDouble.of(first == 0 ? 0 : gradient.norm2() / first);
    return new Measurement(value / image.length(), OptionalDouble.empty(), 0, residual, false);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return history.size() % 16 == 0 ? Plateau.find(history) : Optional.empty();
  }

  @Override
  public void weigh(Strength none) {}

  @Override
  public Fit fit() {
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
