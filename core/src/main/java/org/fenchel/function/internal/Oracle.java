package org.fenchel.function.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.function.internal.calculus.Conjugate;
import org.fenchel.function.internal.calculus.Scaled;
import org.fenchel.function.internal.calculus.Translated;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A function as solvers use it. Its {@link Trait}s say which methods work: calculus rules pass
 * abilities along at run time, which a hierarchy of interfaces could not follow.
 *
 * <p>What a user builds is a description, which threads may share. Only the copy that {@link
 * #placedIn} returns may be evaluated: it has its data on the device and scratch space of its own,
 * and takes arguments of one layout.
 */
public abstract class Oracle {
  private final String name;
  private final Set<Trait> traits;
  private final Temporary scaled = new Temporary();
  private @Nullable Site site;
  private @Nullable GradientDifferences differences;

  protected Oracle(String name, Set<Trait> traits) {
    this.name = name;
    this.traits = traits;
  }

  public final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Returns the layout of arguments, if the function's data fixes one. */
  public Optional<Space> domain() {
    return Optional.empty();
  }

  /** Throws an {@link IllegalArgumentException} unless arguments may have this layout. */
  public void check(Space space) {
    domain().ifPresent(own -> own.matching(name + " takes", space, "its argument is"));
  }

  /** Returns a Lipschitz constant of the gradient, or +∞. */
  public double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  public double strongConvexity() {
    return 0;
  }

  /** Returns the number of matrix entries that an evaluation reads, for forecasts of work. */
  public long entries() {
    return 0;
  }

  public final Oracle placedIn(Site where) {
    Oracle copy = copyIn(where);
    copy.site = where;
    return copy;
  }

  /** Returns a new instance, whose data and parts are placed in the site. */
  protected abstract Oracle copyIn(Site where);

  protected final Site site() {
    return Objects.requireNonNull(site, "Only a placed function can be evaluated.");
  }

  public abstract double value(Tensor x);

  /** Sets {@code out}, which is not {@code x}, to a (sub)gradient, and returns the value. */
  public double gradient(Tensor x, Tensor out) {
    throw lacks("subgradient");
  }

  /**
   * Returns the size of the numbers that cancel in the value at {@code x}, where the value and the
   * gradient do not show it. Near a minimum that includes the rounding of {@code x} itself, which
   * is of second order.
   */
  public double cancellation(Tensor x) {
    return 0;
  }

  /** Fixes the point for the products with the Hessian. By default they are finite differences. */
  public void hessianAt(Tensor x) {
    if (differences == null) {
      differences = new GradientDifferences(this, x, site());
    }
    differences.moveTo(x, lengthScale(x));
  }

  /**
   * Returns the length scale of the gradient's rounding near {@code x}. The step of a finite
   * difference is a fraction of it.
   */
  protected double lengthScale(Tensor x) {
    return Math.max(1, x.normInfinity());
  }

  /** Sets {@code out}, which is not {@code v}, to the Hessian times {@code v}. */
  public void hessianTimes(Tensor v, Tensor out) {
    Objects.requireNonNull(differences).times(v, out);
  }

  /** Adds a multiple of the Hessian to a matrix. By default it takes one product per row. */
  public void addHessian(double weight, HessianMatrix matrix) {
    matrix.addProducts(weight, this);
  }

  /** Sets {@code out}, which may be {@code x}, to {@code argmin f(z) + ‖z − x‖²/2γ}. */
  public void prox(double gamma, Tensor x, Tensor out) {
    throw lacks("prox");
  }

  /** Sets {@code out}, which may be {@code y}, to {@code argmin f*(z) + ‖z − y‖²/2σ}. */
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // Moreau's identity: y − σ·prox_{f/σ}(y/σ), in a form that leaves exact zeros.
    Tensor u = scaled.like(y);
    u.scale(1 / sigma, y);
    prox(1 / sigma, u, out);
    out.combine(1, u, -1, out);
    out.scale(sigma, out);
  }

  /** Returns {@code f*(y) = sup ⟨x, y⟩ − f(x)}, which may be +∞. */
  public double conjugateValue(Tensor y) {
    throw lacks("conjugate in closed form");
  }

  /** Sets {@code out}, which is not {@code y}, to the {@code x} that attains {@code f*(y)}. */
  public void conjugateGradient(Tensor y, Tensor out) {
    throw lacks("conjugate with a gradient");
  }

  /**
   * Returns an {@code s} in [0, 1], as large as is safe. If the function is {@link Trait#COERCIVE},
   * {@code f*(s·y)} is finite.
   */
  public double feasibleScale(Tensor y) {
    return 1;
  }

  /** Returns the number of components of a finite sum, or 0 if this is not given as one. */
  public int components() {
    return 0;
  }

  /** Sets {@code out} to the gradient of one component, and returns that component's value. */
  public double component(int index, Tensor x, Tensor out) {
    throw lacks("components");
  }

  /** Returns this function as a sum of functions of linear images of a variable. */
  public List<Term> terms(Space space) {
    return List.of(new Term(this, new Identity(space)));
  }

  /** Returns {@code a·f}. Overrides keep a form that solvers recognise, here and below. */
  public Oracle times(double a) {
    return has(Trait.INDICATOR) ? this : new Scaled(a, this);
  }

  /** Returns {@code x ↦ f(x − offset)}. */
  public Oracle shiftedBy(Tensor offset) {
    return new Translated(this, offset);
  }

  /** Returns {@code x ↦ f(Kx)}. */
  public Oracle composedWith(Operator operator) {
    return new Composed(this, operator);
  }

  public Oracle conjugate() {
    return new Conjugate(this);
  }

  /**
   * Returns the value at a point {@code u} that was computed from numbers of this size, so that
   * their rounding may have pushed it out of the domain. A barrier gets no such slack, since line
   * searches rely on its +∞.
   */
  public final double valueNear(Tensor u, DoubleSupplier size, Temporary scratch) {
    double value = value(u);
    if (value != Double.POSITIVE_INFINITY || !has(Trait.PROX) || has(Trait.GRADIENT)) {
      return value;
    }
    Tensor nearest = scratch.like(u);
    prox(vanishingStep(u), u, nearest);
    return inside(Math.sqrt(u.squaredDistance(nearest)), size.getAsDouble()) == 0
        ? value(nearest)
        : value;
  }

  /** Returns a step so short that a prox only projects onto the domain. */
  protected static double vanishingStep(Tensor x) {
    return x.precision().epsilon() * x.precision().epsilon();
  }

  /** Returns 0 if a distance is within the slack for a point of this size, and +∞ otherwise. */
  protected final double inside(double distance, double size) {
    return distance <= site().slack() * size ? 0 : Double.POSITIVE_INFINITY;
  }

  public final UnsupportedOperationException lacks(String ability) {
    return new UnsupportedOperationException(
        Character.toUpperCase(name.charAt(0)) + name.substring(1) + " has no " + ability + ".");
  }

  @Override
  public final String toString() {
    return name;
  }
}
