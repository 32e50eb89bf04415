package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;

import java.util.Optional;
import java.util.SplittableRandom;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.CgRecurrence;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorEntries;

/** {@code f(x) = ½xᵀQx + ⟨q, x⟩} for a symmetric positive semidefinite {@code Q}. */
public final class Quadratic extends Oracle {
  private final Operator matrix;
  private final Tensor slope;
  private final Definiteness facts;
  private final Lazy<QuadraticConjugate> conjugate = new Lazy<>(this::factorise);
  private final Lazy<Dense> entries;
  private final Lazy<CgRecurrence> krylov;
  private final Temporary product = new Temporary();
  private final Temporary answer = new Temporary();
  private final Temporary scrambled = new Temporary();
  private final Lazy<Tensor> noise;
  private double proxStep;

  private Quadratic(Operator matrix, Tensor slope, Definiteness facts) {
    super(
        "a quadratic",
        Trait.with(
            Trait.with(
                Trait.with(Trait.smooth(PROX, QUADRATIC), matrix.isOnHost(), Trait.ON_HOST),
                OperatorEntries.areAtHand(matrix),
                CONJUGATE),
            facts.least() > 0 && OperatorEntries.areAtHand(matrix),
            CONJUGATE_GRADIENT));
    this.matrix = matrix;
    this.slope = slope;
    this.facts = facts;
    this.noise = new Lazy<>(() -> site().gaussian(matrix.input(), new SplittableRandom(1)));
    this.entries = new Lazy<>(() -> OperatorEntries.of(matrix, site()));
    this.krylov =
        new Lazy<>(() -> new CgRecurrence(this::applyShifted, null, matrix.input(), site()));
  }

  public static Oracle of(Operator matrix, Tensor slope) {
    matrix.input().matching("a quadratic's matrix takes", matrix.output(), "it gives");
    matrix.input().matching("a quadratic's matrix takes", Space.of(slope), "its linear term is");
    return new Quadratic(matrix, slope, Definiteness.check(matrix));
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(matrix.input());
  }

  @Override
  public long entries() {
    return matrix.entries();
  }

  @Override
  public double smoothness() {
    return matrix.normBound();
  }

  @Override
  public double strongConvexity() {
    return facts.least();
  }

  @Override
  public double value(Tensor x) {
    return gradient(x, product.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    matrix.apply(x, out);
    double value = x.dot(out) / 2 + x.dot(slope);
    out.combine(1, out, 1, slope);
    return value;
  }

  /** With random factors on {@code x}, nothing cancels in a row of the product. */
  @Override
  public double cancellation(Tensor x) {
    Tensor sizes = product.like(x);
    scrambled.like(x).multiply(x, noise.get());
    matrix.apply(scrambled.like(x), sizes);
    sizes.multiply(sizes, x);
    double quadratic = sizes.norm1();
    sizes.multiply(slope, x);
    return quadratic + sizes.norm1();
  }

  @Override
  public void hessianAt(Tensor x) {}

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    matrix.apply(v, out);
  }

  @Override
  public void addHessian(double weight, HessianMatrix target) {
    target.matrix().combine(1, target.matrix(), weight, entries.get());
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // (I + γQ)⁻¹(x − γq), from the previous answer
    proxStep = gamma;
    product.like(x).combine(1, x, -gamma, slope);
    krylov.get().solve(product.like(x), answer.like(x));
    out.assign(answer.like(x));
  }

  private void applyShifted(Tensor v, Tensor out) {
    matrix.apply(v, out);
    out.combine(proxStep, out, 1, v);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return conjugate.get().value(y);
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    conjugate.get().gradient(y, out);
  }

  private QuadraticConjugate factorise() {
    int n = entries.get().rows();
    Dense values = site().zeros(n);
    Dense vectors = site().zeros(n, n);
    Factorisations.eigen(entries.get(), values, vectors);
    int rank = QuadraticConjugate.rank(values, n);
    return new QuadraticConjugate(
        this, matrix.input(), values.slice(0, rank), vectors.slice(0, rank), site());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Quadratic(matrix.placedIn(site), site.place(slope), facts);
  }
}
