package org.fenchel.regression.internal;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code Σ aⱼ|xⱼ| + qⱼxⱼ²/2}: the elastic net of rescaled columns, with none on the intercept. */
final class NetPenalty extends Oracle {
  private final Tensor a;
  private final Tensor q;
  private final boolean smooth;
  private final Temporary first = new Temporary();
  private final Temporary second = new Temporary();

  NetPenalty(Tensor a, Tensor q, boolean smooth) {
    super(
        smooth ? "the ridge penalty" : "the penalty's l1 norm",
        smooth
            ? Trait.smooth(Trait.PROX, Trait.NON_NEGATIVE, Trait.QUADRATIC)
            : Trait.of(Trait.PROX, Trait.FINITE, Trait.NON_NEGATIVE));
    this.a = a;
    this.q = q;
    this.smooth = smooth;
  }

  @Override
  protected Oracle copyIn(Site where) {
    return new NetPenalty(where.place(a), where.place(q), smooth);
  }

  @Override
  public double smoothness() {
    return smooth ? q.normInfinity() : Double.POSITIVE_INFINITY;
  }

  @Override
  public double value(Tensor x) {
    Tensor product = first.like(x);
    product.multiply(a, x);
    double absolute = product.norm1();
    product.multiply(q, x);
    return absolute + product.dot(x) / 2;
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    out.multiply(q, x);
    return out.dot(x) / 2;
  }

  @Override
  public void hessianAt(Tensor x) {}

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    out.multiply(q, v);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // out = (x − clamp(x, −γa, γa))/(1 + γq)
    Tensor limit = first.like(x);
    Tensor clamped = second.like(x);
    limit.scale(gamma, a);
    Elementwise.minimum(x, limit, clamped);
    limit.scale(-gamma, a);
    Elementwise.maximum(clamped, limit, clamped);
    out.combine(1, x, -1, clamped);
    Elementwise.affine(gamma, q, 1, limit);
    out.divide(out, limit);
  }
}
