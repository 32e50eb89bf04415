package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/**
 * {@code f(x) = Σ xᵢ − bᵢ + bᵢ·log(bᵢ/xᵢ)} on {@code x ≥ 0}. Its conjugate is {@code −Σ bᵢ·log(1 −
 * yᵢ)} on {@code y ≤ 1}.
 */
public final class KullbackLeibler extends DiagonalHessian {
  /** The conjugate has a pole at 1, so a rescaled point keeps clear of it. */
  private static final double CLEARANCE = 1e-9;

  private final Tensor counts;
  private final Lazy<Tensor> divisors = new Lazy<>(this::divisors);
  private final PositiveRoot root = new PositiveRoot();
  private final Temporary first = new Temporary();
  private final Temporary second = new Temporary();

  public KullbackLeibler(Tensor counts) {
    super("the Kullback-Leibler divergence", Trait.of(NON_NEGATIVE, COERCIVE));
    this.counts = counts;
  }

  public Tensor counts() {
    return counts;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(counts));
  }

  @Override
  public double value(Tensor x) {
    Tensor u = first.like(x);
    Tensor v = second.like(x);
    u.scale(-1, x);
    // The slack matters only for a count of zero: any other term is already +∞ at 0.
    if (Elementwise.max(u) > site().slack() * x.normInfinity()) {
      return Double.POSITIVE_INFINITY;
    }
    // b(q − 1) − b·log q with q = x/b, in which nothing of the size of b cancels. A count of 0
    // is divided by 1 instead, and gives x.
    Tensor divisors = this.divisors.get();
    ProximalMaps.clamp(x, 0, Double.POSITIVE_INFINITY, v);
    v.divide(v, divisors);
    Elementwise.sign(counts, u);
    u.combine(1, v, -1, u);
    u.multiply(u, divisors);
    Elementwise.xlogy(counts, v, v);
    u.combine(1, u, -1, v);
    return Math.max(0, u.sum());
  }

  private Tensor divisors() {
    Tensor ones = site().zerosLike(counts);
    Elementwise.sign(counts, ones);
    Elementwise.affine(-1, ones, 1, ones);
    ones.combine(1, ones, 1, counts);
    return ones;
  }

  @Override
  public double cancellation(Tensor x) {
    return 4 * x.precision().epsilon() * x.norm1();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    // 1 − b/x
    out.divide(counts, positive(x));
    Elementwise.affine(-1, out, 1, out);
    return value(x);
  }

  @Override
  void curvature(Tensor x, Tensor out) {
    Tensor divisor = positive(x);
    out.divide(counts, divisor);
    out.divide(out, divisor);
  }

  private Tensor positive(Tensor x) {
    ProximalMaps.clamp(x, PositiveRoot.tiny(x), Double.POSITIVE_INFINITY, first.like(x));
    return first.like(x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // u² − (x − γ)u − γb = 0
    first.like(x).scale(gamma, counts);
    Elementwise.affine(1, x, -gamma, out);
    root.solve(out, first.like(x));
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // 1 − u, where u² − (1 − y)u − σb = 0
    first.like(y).scale(sigma, counts);
    Elementwise.affine(-1, y, 1, out);
    root.solve(out, first.like(y));
    Elementwise.affine(-1, out, 1, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor u = first.like(y);
    Elementwise.affine(-1, y, 1, u);
    ProximalMaps.clamp(u, 0, Double.POSITIVE_INFINITY, u);
    Elementwise.xlogy(counts, u, u);
    return inside(Elementwise.max(y) - 1, 1) - u.sum();
  }

  @Override
  public double feasibleScale(Tensor y) {
    double largest = Elementwise.max(y);
    double limit = 1 - Math.max(CLEARANCE, 16 * y.precision().epsilon());
    return largest <= limit ? 1 : limit / largest;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new KullbackLeibler(site.place(counts));
  }
}
