package org.fenchel.regression.completion;

import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;

/**
 * Upper bounds on {@code ‖R‖₂}, through the largest eigenvalue {@code μ} of {@code A}, the smaller
 * of {@code RᵀR} and {@code RRᵀ}.
 *
 * <p>Lanczos's method makes unit vectors {@code pₖ(A)·v} from a random unit vector {@code v}. If
 * {@code γ} is the part of {@code v} along the top eigenvector, then {@code |γ·pₖ(μ)| ≤ 1}. So
 * unless {@code |γ| < δ}, which has probability below {@code δ√n}, {@code μ} is at most the last
 * point where {@code pₖ = 1/δ} (van Dorsselaer, Hochstenbach and van der Vorst). The vectors need
 * not stay orthogonal for that. Where {@code A} is small enough to form, a Cholesky factorisation
 * of {@code t·I − A} then proves {@code μ ≤ t} outright.
 */
final class SpectralBound {
  /** The probability that one bound by Lanczos's method is wrong. */
  private static final double RISK = 1e-12;

  private static final int LARGEST_PROVED = 1024;
  private static final int MOST_STEPS = 2000;
  private static final int STEPS_BETWEEN_TESTS = 8;
  private static final double ROUNDING = 1e-14;
  private static final long SEED = 2;

  private final ResidualMatrix misfit;
  private final Workspace workspace;
  private final Csr inner;
  private final Csr outer;
  private final int size;
  private final Dense start;
  private final Dense between;
  private final double[] diagonal = new double[MOST_STEPS];
  private final double[] beside = new double[MOST_STEPS];
  private Dense current;
  private Dense previous;
  private int steps;
  private double below;
  private double above;
  private int bounds;

  SpectralBound(ResidualMatrix misfit, Workspace workspace) {
    this.misfit = misfit;
    this.workspace = workspace;
    boolean tall = misfit.rows() >= misfit.columns();
    inner = tall ? misfit.matrix() : misfit.transposed();
    outer = tall ? misfit.transposed() : misfit.matrix();
    size = inner.columns();
    start = workspace.zeros(Shape.of(size), Precision.F64);
    current = workspace.zeros(Shape.of(size), Precision.F64);
    previous = workspace.zeros(Shape.of(size), Precision.F64);
    between = workspace.zeros(Shape.of(inner.rows()), Precision.F64);
  }

  static Dense gaussian(Shape shape, SplittableRandom random, Workspace workspace) {
    Dense numbers = Dense.onHost(shape, Precision.F64);
    for (int i = 0; i < numbers.length(); i++) {
      numbers.set(i, random.nextGaussian());
    }
    return workspace.place(numbers, Precision.F64);
  }

  /**
   * Returns the norm to a few digits. It uses up the start vector, since the solve depends on it.
   */
  double estimate() {
    SplittableRandom random = new SplittableRandom(SEED);
    start.assign(gaussian(start.shape(), random, workspace));
    iterate(0, 0.01, 0);
    start.assign(gaussian(start.shape(), random, workspace));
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
    current.scale(1 / start.norm2(), start);
    previous.fill(0);
    steps = 0;
    while (frobenius > 0 && steps < MOST_STEPS) {
      // βₖ·vₖ₊₁ = A·vₖ − αₖ·vₖ − βₖ₋₁·vₖ₋₁
      Products.sparse(1, inner, current, 0, between);
      Products.sparse(1, outer, between, steps == 0 ? 0 : -beside[steps - 1], previous);
      diagonal[steps] = previous.dot(current);
      previous.combine(1, previous, -diagonal[steps], current);
      double beta = previous.norm2();
      beside[steps++] = beta;
      boolean exhausted = !(beta > Double.MIN_NORMAL);
      if (exhausted || steps % STEPS_BETWEEN_TESTS == 0) {
        below = leastWhere(0, frobenius);
        above = leastWhere(Math.sqrt(size) / RISK, frobenius) * (1 + ROUNDING);
        double useful =
            Math.max(slack, 4 * ROUNDING) * below + shareOfExcess * Math.abs(below - target);
        if (exhausted || above - below <= useful) {
          return;
        }
      }
      Dense next = previous;
      previous = current;
      current = next;
      current.scale(1 / beta, current);
      Deadline.poll(4L * misfit.entries() + 10L * size);
    }
  }

  /** Returns the least point, up to a limit, beyond which the polynomial exceeds a height. */
  private double leastWhere(double height, double limit) {
    double low = 0;
    double high = limit;
    for (int i = 0; i < 100 && high - low > ROUNDING * high; i++) {
      double middle = (low + high) / 2;
      if (exceeds(middle, height)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /**
   * The pivots of {@code t·I − T} are all positive just beyond the last root, and give the value.
   */
  private boolean exceeds(double t, double height) {
    double pivot = 1;
    double value = 1;
    for (int k = 0; k < steps; k++) {
      pivot = t - diagonal[k] - (k == 0 ? 0 : beside[k - 1] * (beside[k - 1] / pivot));
      if (!(pivot > 0)) {
        return false;
      }
      value *= pivot / beside[k];
    }
    return value >= height;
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
    int[] starts = lines.rowStarts();
    int[] indices = lines.columnIndices();
    double[] values = lines.values();
    double[] shifted = new double[size * size];
    for (int line = 0; line < lines.rows(); line++) {
      for (int i = starts[line]; i < starts[line + 1]; i++) {
        for (int j = starts[line]; j <= i; j++) {
          shifted[indices[i] * size + indices[j]] -= values[i] * values[j];
        }
        Deadline.poll(4L * (i - starts[line] + 1));
      }
    }
    for (int i = 0; i < size; i++) {
      shifted[i * size + i] += t;
    }
    try (Workspace scope = workspace.scope()) {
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
