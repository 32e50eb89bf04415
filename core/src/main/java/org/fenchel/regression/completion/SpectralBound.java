package org.fenchel.regression.completion;

import java.util.SplittableRandom;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Lanczos;
import org.fenchel.linalg.internal.Rounding;

/**
 * Upper bounds on {@code ‖R‖₂}, through the largest eigenvalue {@code μ} of {@code A}, the smaller
 * of {@code RᵀR} and {@code RRᵀ}.
 *
 * <p>{@link Lanczos} gives a bound that holds but for a tiny probability. Where {@code A} is small
 * enough to form, a Cholesky factorisation of {@code t·I − A} then proves {@code μ ≤ t} outright.
 */
final class SpectralBound {
  /** The probability that one bound by Lanczos's method is wrong. */
  private static final double RISK = 1e-12;

  private static final int LARGEST_PROVED = 1024;
  private static final int MOST_STEPS = 2000;
  private static final int STEPS_BETWEEN_TESTS = 8;
  private static final long SEED = 2;

  private final ResidualMatrix misfit;
  private final Site site;
  private final int size;
  private final Dense start;
  private final Lanczos<Dense> lanczos;
  private double below;
  private double above;
  private int bounds;

  SpectralBound(ResidualMatrix misfit, Workspace workspace) {
    this.misfit = misfit;
    boolean tall = misfit.rows() >= misfit.columns();
    Csr inner = tall ? misfit.matrix() : misfit.transposed();
    Csr outer = tall ? misfit.transposed() : misfit.matrix();
    size = inner.columns();
    site = new Site(workspace, Precision.F64);
    start = site.zeros(size);
    Dense between = site.zeros(inner.rows());
    lanczos =
        new Lanczos<>(
            (x, beta, y) -> {
              Products.sparse(1, inner, x, 0, between);
              Products.sparse(1, outer, between, beta, y);
              Deadline.poll(4L * misfit.entries() + 10L * x.length());
            },
            site.zeros(size),
            site.zeros(size),
            MOST_STEPS,
            0);
  }

  /**
   * Returns the norm to a few digits. It uses up the start vector, since the solve depends on it.
   */
  double estimate() {
    SplittableRandom random = new SplittableRandom(SEED);
    start.assign(site.gaussian(Space.of(start.shape()), random));
    iterate(0, 0.01, 0);
    start.assign(site.gaussian(Space.of(start.shape()), random));
    return Math.sqrt(below);
  }

  /**
   * Returns a bound that holds but for the {@link #risk}. It is only as tight as is of use: to a
   * part of the tolerance, or of the norm's excess over {@code λ}.
   */
  double probable(double lambda, double tolerance) {
    bounds++;
    iterate(lambda * lambda, tolerance / 2, 0.5);
    return Math.sqrt(above);
  }

  private double squaredFrobenius() {
    double squares = misfit.squaredNorm();
    return squares + Rounding.allowance(squares, misfit.entries());
  }

  private void iterate(double target, double slack, double shareOfExcess) {
    double frobenius = squaredFrobenius();
    below = 0;
    above = frobenius;
    lanczos.start(start);
    while (frobenius > 0 && lanczos.canStep()) {
      lanczos.step();
      if (lanczos.isExhausted() || lanczos.steps() % STEPS_BETWEEN_TESTS == 0) {
        below = lanczos.lowerBound(frobenius);
        above = lanczos.upperBound(RISK, frobenius);
        double useful =
            Math.max(slack, 4 * Lanczos.ROUNDING) * below
                + shareOfExcess * Math.abs(below - target);
        if (above - below <= useful) {
          return;
        }
      }
    }
  }

  boolean canProve() {
    return size <= LARGEST_PROVED;
  }

  /** Returns the latest probable bound once it is proved, or else the Frobenius norm. */
  double proved() {
    // Covers the rounding of the products and of a factorisation that runs to its end.
    double frobenius = squaredFrobenius();
    double margin = Math.ulp(1.0) * (size + 2.0) * size * above;
    double t = above + margin;
    SparseMatrix lines =
        misfit.rows() >= misfit.columns() ? misfit.onHost() : misfit.onHost().transpose();
    SparseRows rows = new SparseRows(lines, 0);
    double[][] lower = new double[rows.width()][rows.width()];
    for (int line = 0; line < lines.rows(); line++) {
      rows.addOuterProduct(line, -1, lower);
      Deadline.poll(2L * rows.work(line) * rows.work(line));
    }
    double[] shifted = new double[size * size];
    for (int i = 0; i < size; i++) {
      System.arraycopy(lower[i], 0, shifted, i * size, i + 1);
      shifted[i * size + i] += t;
    }
    try (Workspace scope = site.workspace().scope()) {
      boolean definite =
          Factorisations.cholesky(
              scope.place(Dense.wrap(shifted, Shape.of(size, size)), Precision.F64));
      return Math.sqrt(
          definite ? t + margin + Math.ulp(1.0) * lines.rows() * frobenius : frobenius);
    }
  }

  /** Returns a limit on the probability that any of the probable bounds is wrong. */
  double risk() {
    return bounds * RISK;
  }
}
