package org.fenchel.function.internal.datafit;

import java.util.Optional;
import org.fenchel.function.Functions;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;

/** {@code φ(r) = r²/2}, which is its own conjugate. */
public record SquaredLoss() implements Datafit {
  @Override
  public String name() {
    return "the squared loss";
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
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double greatestSlope() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public void value(Tensor r, Tensor out, Tensor scratch) {
    out.multiply(r, r);
    out.scale(0.5, out);
  }

  @Override
  public void derivative(Tensor r, Tensor out, Tensor scratch) {
    out.assign(r);
  }

  @Override
  public void curvature(Tensor r, Tensor out, Tensor scratch) {
    out.fill(1);
  }

  @Override
  public void conjugate(Tensor s, Tensor out, Tensor scratch) {
    value(s, out, scratch);
  }

  @Override
  public boolean isQuadratic() {
    return true;
  }

  @Override
  public Optional<Datafit> inUnitsOf(double unit) {
    return Optional.of(this);
  }

  /** Methods recognise this form, and solve least squares by a linear system. */
  @Override
  public Oracle against(Tensor targets) {
    return FunctionHandle.open(Functions.squaredDistance(targets));
  }
}
