package org.fenchel.linalg.internal;

import org.fenchel.kernel.Tensor;

/**
 * Bounds on the largest eigenvalue {@code μ} of a positive semidefinite {@code A}, by Lanczos's
 * three-term recurrence. It holds two vectors and gives no eigenvector; {@link BlockLanczos} does.
 *
 * <p>The recurrence makes unit vectors {@code pₖ(A)·v} from a unit vector {@code v}. The last root
 * of {@code pₖ}, which is the largest Ritz value, approaches {@code μ} from below. If {@code γ} is
 * the part of {@code v} along the top eigenvector, then {@code |γ·pₖ(μ)| ≤ 1}. For a random {@code
 * v}, {@code |γ| < δ} has probability below {@code δ√n}, and otherwise {@code μ} is at most the
 * last point where {@code pₖ = 1/δ} (van Dorsselaer, Hochstenbach and van der Vorst). The vectors
 * need not stay orthogonal for either bound.
 */
public final class Lanczos<V extends Tensor> {
  /** The relative accuracy to which the bounds are located. */
  public static final double ROUNDING = 1e-14;

  /** The matrix, by its products. It is also the place to poll the deadline. */
  public interface SymmetricProduct<V> {
    /** Sets {@code y = A·x + beta·y}. */
    void accumulate(V x, double beta, V y);
  }

  private final SymmetricProduct<V> product;
  private final double breakdown;

  // The tridiagonal matrix T: α on its diagonal, and β beside it.
  private final double[] alpha;
  private final double[] beta;

  private V current;
  private V previous;
  private int steps;
  private boolean exhausted;

  /**
   * Takes two vectors to work in.
   *
   * @param breakdown the ratio {@code β/α} below which the Krylov space counts as exhausted
   */
  public Lanczos(
      SymmetricProduct<V> product, V work, V otherWork, int mostSteps, double breakdown) {
    this.product = product;
    this.breakdown = breakdown;
    current = work;
    previous = otherWork;
    alpha = new double[mostSteps];
    beta = new double[mostSteps];
  }

  /** Starts afresh from a vector that is not zero. It may be one of the two to work in. */
  public void start(Tensor v) {
    current.scale(1 / v.norm2(), v);
    previous.fill(0);
    steps = 0;
    exhausted = false;
  }

  /** Returns whether neither the Krylov space nor the steps are used up. */
  public boolean canStep() {
    return !exhausted && steps < alpha.length;
  }

  /** Takes one product with {@code A}, which {@link #canStep} must allow. */
  public void step() {
    if (steps > 0) {
      V next = previous;
      previous = current;
      current = next;
      current.scale(1 / beta[steps - 1], current);
    }
    // βₖ·vₖ₊₁ = A·vₖ − αₖ·vₖ − βₖ₋₁·vₖ₋₁
    product.accumulate(current, steps == 0 ? 0 : -beta[steps - 1], previous);
    alpha[steps] = previous.dot(current);
    previous.combine(1, previous, -alpha[steps], current);
    beta[steps] = previous.norm2();
    exhausted = !(beta[steps] > Math.max(Double.MIN_NORMAL, breakdown * alpha[steps]));
    steps++;
  }

  /** Returns the number of steps since the start. */
  public int steps() {
    return steps;
  }

  /** Returns whether the vectors span a space that {@code A} maps to itself. */
  public boolean isExhausted() {
    return exhausted;
  }

  /** Returns the largest Ritz value, which is at most {@code μ} but for rounding. */
  public double lowerBound() {
    double gershgorin = 0;
    for (int k = 0; k < steps; k++) {
      gershgorin = Math.max(gershgorin, alpha[k] + beta[k] + (k == 0 ? 0 : beta[k - 1]));
    }
    return lowerBound(gershgorin);
  }

  /** The same, given a number that is known to be at least {@code μ}. */
  public double lowerBound(double limit) {
    return leastWhere(0, limit);
  }

  /**
   * Returns a number that is below {@code μ} with at most this probability, if the start was
   * Gaussian.
   *
   * @param limit a number that is known to be at least {@code μ}
   */
  public double upperBound(double risk, double limit) {
    return leastWhere(Math.sqrt((double) current.size()) / risk, limit) * (1 + ROUNDING);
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
      pivot = t - alpha[k] - (k == 0 ? 0 : beta[k - 1] * (beta[k - 1] / pivot));
      if (!(pivot > 0)) {
        return false;
      }
      value *= pivot / beta[k];
    }
    return value >= height;
  }
}
