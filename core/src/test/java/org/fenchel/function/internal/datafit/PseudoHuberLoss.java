package org.fenchel.function.internal.datafit;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;

/**
 * {@code φ(r) = √(1 + r²) − 1}, whose conjugate is {@code 1 − √(1 − s²)} on {@code |s| ≤ 1}. No
 * solver knows of it, and it is the example of a new loss in the guide for contributors.
 */
public record PseudoHuberLoss() implements Datafit {
  @Override
  public String name() {
    return "the pseudo-Huber loss";
  }

  @Override
  public boolean isClassification() {
    return false;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double leastSlope() {
    return -1;
  }

  @Override
  public double greatestSlope() {
    return 1;
  }

  /** Sets {@code out = √(1 + sign·x²)}. */
  private static void root(int sign, Tensor x, Tensor out) {
    out.multiply(x, x);
    Elementwise.affine(sign, out, 1, out);
    Elementwise.sqrt(out, out);
  }

  /** Sets {@code out = |√(1 + sign·x²) − 1|}, as a quotient in which nothing cancels. */
  private static void rootLessOne(int sign, Tensor x, Tensor out, Tensor scratch) {
    root(sign, x, scratch);
    Elementwise.affine(1, scratch, 1, scratch);
    out.multiply(x, x);
    out.divide(out, scratch);
  }

  @Override
  public void value(Tensor r, Tensor out, Tensor scratch) {
    rootLessOne(1, r, out, scratch);
  }

  @Override
  public void derivative(Tensor r, Tensor out, Tensor scratch) {
    root(1, r, scratch);
    out.divide(r, scratch);
  }

  @Override
  public void curvature(Tensor r, Tensor out, Tensor scratch) {
    root(1, r, scratch);
    out.fill(1);
    for (int power = 0; power < 3; power++) {
      out.divide(out, scratch);
    }
  }

  @Override
  public void conjugate(Tensor s, Tensor out, Tensor scratch) {
    rootLessOne(-1, s, out, scratch);
  }
}
