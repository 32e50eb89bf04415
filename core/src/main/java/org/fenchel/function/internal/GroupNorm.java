package org.fenchel.function.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Workspace;

/**
 * The ℓ2,1 norm {@code f(x) = λ·Σ‖xᵢ‖₂}, where a group {@code xᵢ} is the elements at one position
 * of {@code groupSize} consecutive blocks. Groups of one give the ℓ1 norm. Its conjugate is the
 * indicator of {@code ‖yᵢ‖₂ ≤ λ}.
 */
public record GroupNorm(double weight, int groupSize) implements Proximable, Conjugable {
  /** Keeps a rescaled point inside the ball although its norm and the scaling are rounded. */
  private static final double MARGIN = 1 - 0x1p-48;

  @Override
  public double value(Tensor x) {
    return weight * ProximalMaps.groupNorms(x, groupSize).sum();
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    ProximalMaps.shrinkGroups(x, groupSize, gamma * weight, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return ProximalMaps.groupNorms(y, groupSize).max() <= weight ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    ProximalMaps.projectGroups(y, groupSize, weight, out);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return feasibleScale(ProximalMaps.groupNorms(y, groupSize).max());
  }

  /** Returns {@link #feasibleScale(Tensor)} of a point whose largest group has this norm. */
  public double feasibleScale(double largestNorm) {
    return largestNorm <= weight * MARGIN ? 1 : weight * MARGIN / largestNorm;
  }

  @Override
  public GroupNorm placedIn(Workspace workspace, Precision precision) {
    return this;
  }
}
