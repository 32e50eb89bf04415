package org.fenchel.solver.constrained;

import java.util.SplittableRandom;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.RowScaling;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.linalg.internal.ShiftedCholesky;

/**
 * Damped Newton steps on the barrier function {@code t·f(x) − Σ log(s − cᵢ(x))}.
 *
 * <p>In the second phase {@code s} is 0. In the first, {@code s} is one more variable and takes the
 * place of {@code f}, with a barrier that keeps it from falling far below 0. A weak regulariser
 * {@code ‖x − x₀‖²/2R²} towards the start gives the function a minimum where the feasible set is
 * unbounded.
 */
final class Centring {
  private static final double ARMIJO = 0.01;
  private static final int MOST_HALVINGS = 60;

  /**
   * The fraction of the curvature below which the regulariser need not be taken out of the Hessian.
   */
  private static final double NEGLIGIBLE = 1e-4;

  private final BarrierProgram program;
  private final boolean firstPhase;
  private final double lowest;
  private final ShiftedCholesky system;
  private final RowScaling scaling;
  private final Dense anchor;

  /** The program's {@code Z}, with a row of zeros for {@code s} in the first phase. */
  private final Dense basis;

  private final Dense jacobian;
  private final Dense hessian;
  private final Dense half;
  private final Dense inverse;
  private final Dense gradient;
  private final Dense step;
  private final Dense freeStep;

  /**
   * Gaussian noise, which has a component along every direction in which only the regulariser has
   * curvature.
   */
  private final Dense probe;

  private final Dense last;
  private final Dense move;
  private final Dense trial;
  private final Dense work;
  private double stiffness;
  private double s;
  private double decrement;

  /** The first phase starts from a positive {@code s} above every {@code cᵢ}, the second from 0. */
  Centring(BarrierProgram program, double s, double radius, Site site) {
    int n = program.x.length();
    int m = program.slacks.length();
    this.program = program;
    this.firstPhase = s > 0;
    this.s = s;
    this.lowest = -s;
    this.stiffness = 1 / (radius * radius);
    int k = program.z.rows() + (firstPhase ? 1 : 0);
    this.system = new ShiftedCholesky(k, site);
    this.scaling = new RowScaling(m, k, site);
    this.anchor = Dense.of(site.copy(program.x));
    this.basis = site.zeros(k, n);
    basis.slice(0, program.z.rows()).assign(program.z);
    this.jacobian = site.zeros(m, k);
    this.hessian = site.zeros(k, k);
    this.half = site.zeros(k, n);
    this.inverse = site.zeros(m);
    this.gradient = site.zeros(k);
    this.step = site.zeros(k);
    this.freeStep = site.zeros(k);
    this.probe = Dense.of(site.gaussian(Space.vector(k), new SplittableRandom(1)));
    this.last = site.zeros(k, 1);
    last.slice(program.z.rows(), k).fill(1);
    this.move = site.zeros(n);
    this.trial = site.zeros(n);
    this.work = site.zeros(m);
  }

  double s() {
    return s;
  }

  /** Returns the squared Newton decrement of the last direction. */
  double decrement() {
    return decrement;
  }

  /**
   * Returns the squared Newton decrement that the last direction would have had without the
   * regulariser. It is large where the regulariser holds the point back from the minimum.
   */
  double unregularisedDecrement() {
    freeStep.assign(probe);
    system.solve(freeStep);
    if (stiffness * freeStep.norm2() <= NEGLIGIBLE) {
      return Math.max(0, decrement);
    }
    // A little of the regulariser stays, so that a flat direction has a small positive curvature.
    hessian.combine(1, hessian, -(1 - 1e-14) * stiffness, system.identity());
    system.factorise(hessian);
    trial.combine(stiffness, anchor, -stiffness, program.x);
    Products.gemv(1, basis, false, trial, 1, gradient);
    freeStep.assign(gradient);
    system.solve(freeStep);
    return Math.max(0, -freeStep.dot(gradient));
  }

  /** Returns {@code ‖x − x₀‖/R²}, the norm of the regulariser's gradient. */
  double regularisation() {
    return stiffness * Math.sqrt(program.x.squaredDistance(anchor));
  }

  /** Multiplies the radius of the regulariser. */
  void widen(double factor) {
    stiffness /= factor * factor;
  }

  /** Finds the Newton direction at the program's point. */
  void aim(double t) {
    // d = 1/(s − c),  J = [∇c·Zᵀ, −1]
    Elementwise.affine(1, program.slacks, s, work);
    inverse.fill(1);
    Products.gemm(1, program.jacobian, false, basis, true, 0, jacobian);
    Products.gemm(
        -1, inverse.reshape(Shape.of(inverse.length(), 1)), false, last, true, 1, jacobian);
    inverse.divide(inverse, work);
    // H = Z(t∇²f + Σ dᵢ∇²cᵢ)Zᵀ + Jᵀdiag(d²)J + I/R²
    hessian.scale(stiffness, system.identity());
    if (program.isCurved(firstPhase ? 0 : t)) {
      Products.gemm(1, basis, false, program.hessian(firstPhase ? 0 : t, inverse), false, 0, half);
      Products.gemm(1, half, false, basis, true, 1, hessian);
    }
    Dense weighted = scaling.times(inverse, jacobian);
    Products.gemm(1, weighted, true, weighted, false, 1, hessian);
    // g = Z(t∇f + (x − x₀)/R²) + Jᵀd
    move.combine(stiffness, program.x, -stiffness, anchor);
    if (!firstPhase) {
      move.combine(1, move, t, program.gradient);
    }
    Products.gemv(1, basis, false, move, 0, gradient);
    Products.gemv(1, jacobian, true, inverse, 1, gradient);
    if (firstPhase) {
      gradient.combine(1, gradient, t - 1 / (s - lowest), last.reshape(gradient.shape()));
      Products.gemm(Math.pow(s - lowest, -2), last, false, last, true, 1, hessian);
    }
    system.factorise(hessian);
    step.assign(gradient);
    system.solve(step);
    decrement = -step.dot(gradient);
    Products.gemv(1, basis, true, step, 0, move);
  }

  /**
   * Returns {@code ‖∇f‖} in the metric of the barrier's Hessian: how far f varies near the point.
   */
  double objectiveSpread() {
    aim(0);
    Products.gemv(1, basis, false, program.gradient, 0, gradient);
    step.assign(gradient);
    system.solve(step);
    return Math.sqrt(-step.dot(gradient));
  }

  /** Moves along the direction, and returns false if no step lowers the barrier function. */
  boolean advance(double t) {
    double rise = step.dot(last.reshape(step.shape()));
    double here = barrier(t, program.x, s);
    // Close to the centre the decrease is below the rounding of t·f, but a full step is safe.
    boolean sure = decrement < 1e-2;
    double length = 1;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      trial.combine(1, program.x, length, move);
      program.projectOnEqualities(trial);
      double there = barrier(t, trial, s + length * rise);
      double rounding = 1e-14 * Math.abs(here) + (sure ? decrement + 1e-3 : 0);
      if (there <= here - ARMIJO * length * decrement + rounding) {
        program.x.assign(trial);
        s += length * rise;
        program.linearise();
        return true;
      }
    }
    return false;
  }

  /** Returns NaN or +∞ outside the domain. */
  private double barrier(double t, Dense x, double level) {
    program.slacksAt(x, work);
    Elementwise.affine(1, work, level, work);
    Elementwise.log(work, work);
    double value = stiffness * x.squaredDistance(anchor) / 2 - work.sum();
    if (!Double.isFinite(value)) {
      return Double.NaN;
    }
    return value
        + (firstPhase
            ? t * level - Math.log(level - lowest)
            : t * program.objective.value(program.space.over(x)));
  }

  /**
   * Sets {@code out} to the multipliers that the Newton step predicts, {@code d(1 + d·JΔ)/t}. They
   * cancel the gradient far better than {@code d/t}, whose slacks have lost digits.
   */
  void multipliers(double t, Dense out) {
    Products.gemv(1, jacobian, false, step, 0, out);
    out.multiply(out, inverse);
    Elementwise.affine(1 / t, out, 1 / t, out);
    out.multiply(out, inverse);
    ProximalMaps.clamp(out, 0, Double.POSITIVE_INFINITY, out);
  }
}
