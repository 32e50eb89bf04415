package org.fenchel.function.internal.datafit;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;

/**
 * {@code φ(m) = log(1 + e⁻ᵐ)}. Its conjugate is {@code p·log p + (1 − p)·log(1 − p)}, where {@code
 * p = −s} lies in [0, 1].
 */
public record LogisticLoss() implements Datafit.Proximable {
  @Override
  public String name() {
    return "the logistic loss";
  }

  @Override
  public boolean isClassification() {
    return true;
  }

  @Override
  public double smoothness() {
    return 0.25;
  }

  @Override
  public double leastSlope() {
    return -1;
  }

  @Override
  public double greatestSlope() {
    return 0;
  }

  @Override
  public void value(Tensor m, Tensor out, Tensor scratch) {
    out.scale(-1, m);
    Elementwise.softplus(out, out);
  }

  @Override
  public void derivative(Tensor m, Tensor out, Tensor scratch) {
    // −σ(−m)
    out.scale(-1, m);
    Elementwise.sigmoid(out, out);
    out.scale(-1, out);
  }

  @Override
  public void curvature(Tensor m, Tensor out, Tensor scratch) {
    // e/(1 + e)² with e = exp(−|m|), in which nothing overflows or cancels
    out.scale(-1, m);
    Elementwise.minimum(m, out, out);
    out.exp(out);
    Elementwise.affine(1, out, 1, scratch);
    scratch.multiply(scratch, scratch);
    out.divide(out, scratch);
  }

  @Override
  public boolean curvatureFromSlope(Tensor s, Tensor out) {
    // −s(1 + s)
    Elementwise.affine(-1, s, -1, out);
    out.multiply(out, s);
    return true;
  }

  @Override
  public void conjugate(Tensor s, Tensor out, Tensor scratch) {
    // q = 1 − p rounds a small p away. What it loses, d = s − (q − 1), adds d to q·log q.
    Elementwise.affine(1, s, 1, scratch);
    Elementwise.affine(1, scratch, -1, out);
    out.combine(1, s, -1, out);
    Elementwise.xlogy(scratch, scratch, scratch);
    out.combine(1, out, 1, scratch);
    scratch.scale(-1, s);
    Elementwise.xlogy(scratch, scratch, scratch);
    out.combine(1, out, 1, scratch);
  }

  @Override
  public void prox(double gamma, Tensor m, Tensor out, Tensor scratch) {
    out.scale(-1, m);
    Elementwise.softplusProx(gamma, out, out);
    out.scale(-1, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor s, Tensor out, Tensor scratch) {
    // φ′(prox_{φ/σ}(s/σ)), which stays in the domain where Moreau's subtraction would not
    out.scale(-1 / sigma, s);
    Elementwise.softplusProx(1 / sigma, out, out);
    Elementwise.sigmoid(out, out);
    out.scale(-1, out);
  }
}
