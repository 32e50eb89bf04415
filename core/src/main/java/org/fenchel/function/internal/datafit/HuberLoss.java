package org.fenchel.function.internal.datafit;

import java.util.Optional;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;

/**
 * {@code φ(r) = r²/2} up to {@code |r| = δ}, and {@code δ|r| − δ²/2} beyond. Its conjugate is
 * {@code s²/2} on {@code |s| ≤ δ}.
 */
public record HuberLoss(double delta) implements Datafit.Proximable {
  @Override
  public String name() {
    return "the Huber loss";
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
    return -delta;
  }

  @Override
  public double greatestSlope() {
    return delta;
  }

  @Override
  public void value(Tensor r, Tensor out, Tensor scratch) {
    // s·(r − s/2), where s = φ′(r)
    ProximalMaps.clamp(r, -delta, delta, scratch);
    out.combine(1, r, -0.5, scratch);
    out.multiply(out, scratch);
  }

  @Override
  public void derivative(Tensor r, Tensor out, Tensor scratch) {
    ProximalMaps.clamp(r, -delta, delta, out);
  }

  @Override
  public void curvature(Tensor r, Tensor out, Tensor scratch) {
    // 1 − [|r| > δ]
    ProximalMaps.softThreshold(r, delta, out);
    Elementwise.sign(out, out);
    out.multiply(out, out);
    Elementwise.affine(-1, out, 1, out);
  }

  @Override
  public void conjugate(Tensor s, Tensor out, Tensor scratch) {
    out.multiply(s, s);
    out.scale(0.5, out);
  }

  @Override
  public void prox(double gamma, Tensor r, Tensor out, Tensor scratch) {
    // (r + γ·soft(r, (1 + γ)δ)) / (1 + γ)
    ProximalMaps.softThreshold(r, (1 + gamma) * delta, scratch);
    out.combine(1 / (1 + gamma), r, gamma / (1 + gamma), scratch);
  }

  @Override
  public void conjugateProx(double sigma, Tensor s, Tensor out, Tensor scratch) {
    out.scale(1 / (1 + sigma), s);
    ProximalMaps.clamp(out, -delta, delta, out);
  }

  @Override
  public Optional<Datafit> inUnitsOf(double unit) {
    return Optional.of(new HuberLoss(delta / unit));
  }
}
