package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorEntries;
import org.fenchel.operator.internal.Ridge;

/** {@code f(x) = w‖Ax − b‖²/2}. It has a prox whatever {@code A} is, by a linear solve. */
public final class LeastSquares extends Composed {
  private final SquaredDistance loss;
  private final Lazy<Ridge> ridge = new Lazy<>(() -> Ridge.of(operator(), site()));
  private final Lazy<QuadraticConjugate> conjugate = new Lazy<>(this::factorise);
  private final Temporary step = new Temporary();

  LeastSquares(SquaredDistance loss, Operator a) {
    super(
        "least squares",
        Trait.with(
            Trait.smooth(PROX, NON_NEGATIVE, QUADRATIC), OperatorEntries.areAtHand(a), CONJUGATE),
        loss,
        a);
    this.loss = loss;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // x + argmin ‖Ad − (b − Ax)‖² + ‖d‖²/γw
    Tensor r = image(x);
    loss.mix(-1, r, 1, r);
    ridge.get().solve(1 / (gamma * loss.weight()), r, step.like(x));
    out.combine(1, x, 1, step.like(x));
  }

  @Override
  public double conjugateValue(Tensor y) {
    return conjugate.get().value(y);
  }

  /** The Hessian {@code wAᵀA} has the right singular vectors of {@code A}. */
  private QuadraticConjugate factorise() {
    Dense a = OperatorEntries.of(operator(), site());
    int side = Math.min(a.rows(), a.columns());
    Dense values = site().zeros(side);
    Dense vectors = site().zeros(side, a.columns());
    Factorisations.svd(a, site().zeros(a.rows(), side), values, vectors);
    int rank = QuadraticConjugate.rank(values, Math.max(a.rows(), a.columns()));
    values.multiply(values, values);
    values.scale(loss.weight(), values);
    return new QuadraticConjugate(
        this, operator().input(), values.slice(0, rank), vectors.slice(0, rank), site());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new LeastSquares((SquaredDistance) loss.placedIn(site), operator().placedIn(site));
  }
}
