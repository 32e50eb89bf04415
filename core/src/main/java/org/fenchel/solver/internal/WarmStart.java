package org.fenchel.solver.internal;

import java.util.Map;
import java.util.OptionalDouble;
import org.fenchel.kernel.Tensor;

/**
 * What a solve can start from. All of it is on the host.
 *
 * @param duals the dual variable of each term that has one, by its index
 * @param balance the ratio of primal to dual steps that a splitting method arrived at
 * @param gradientScale what residuals were relative to, or 0
 */
public record WarmStart(
    Tensor point, Map<Integer, Dual> duals, OptionalDouble balance, double gradientScale) {
  /**
   * A subgradient of one term.
   *
   * @param joined whether it is one of {@code f∘K} at {@code x}, and not of {@code f} at {@code Kx}
   */
  public record Dual(Tensor y, boolean joined) {}

  public static WarmStart at(Tensor point) {
    return new WarmStart(point, Map.of(), OptionalDouble.empty(), 0);
  }
}
