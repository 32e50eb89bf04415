package org.fenchel.kernel.internal.image;

/**
 * The data term {@code g(u) = weight·Σ ℓ(uᵢ, fᵢ)} with {@code low ≤ uᵢ ≤ high}. A pixel whose data
 * is NaN is missing, and has no loss.
 *
 * <p>In one dimension a constrained minimiser is the free one clamped. So the prox of {@code g} is
 * that of the loss, clamped, and the prox with the step 0 projects onto the domain.
 *
 * @param hasHoles whether any pixel may be missing
 */
public record PixelFit(PixelLoss loss, double weight, double low, double high, boolean hasHoles) {
  /** {@code ½‖u − f‖²}. */
  public static final PixelFit PLAIN = of(PixelLoss.SQUARED);

  /**
   * With this step {@code t}, the prox at {@code t·y} maximises {@code ⟨y, u⟩ − g(u)}, which gives
   * the conjugate. It is for {@code f64}.
   */
  public static final double INFINITE_STEP = 1e100;

  /** Returns a loss of weight 1, with no bounds and no missing pixels. */
  public static PixelFit of(PixelLoss loss) {
    return new PixelFit(loss, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  }

  public PixelFit times(double factor) {
    return new PixelFit(loss, factor * weight, low, high, hasHoles);
  }

  /** Returns this fit with other bounds. */
  public PixelFit between(double least, double most) {
    return new PixelFit(loss, weight, least, most, hasHoles);
  }

  public PixelFit withHoles() {
    return new PixelFit(loss, weight, low, high, true);
  }

  /** Returns whether this is {@link #PLAIN}. A record's own equality is slow in a cold JVM. */
  public boolean isPlain() {
    return loss == PixelLoss.SQUARED && weight == 1 && !isClamped() && !hasHoles;
  }

  /** Returns whether either bound is finite. */
  public boolean isClamped() {
    return Double.isFinite(low) || Double.isFinite(high);
  }

  /** Returns whether both bounds are finite. */
  public boolean isBounded() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  /** Returns the modulus of strong convexity, or 0. */
  public double strongConvexity() {
    return loss == PixelLoss.SQUARED && !hasHoles ? weight : 0;
  }

  /**
   * Returns the factor, up to 1, that scales a dual point {@code y} into the domain of the loss's
   * own conjugate. There the conjugate of {@code g} does not grow with the width of the bounds.
   *
   * @param largest {@code max yᵢ}
   * @param largestMagnitude {@code max |yᵢ|}
   */
  public double feasibleScale(double largest, double largestMagnitude) {
    double slope =
        loss == PixelLoss.ABSOLUTE ? largestMagnitude : loss == PixelLoss.POISSON ? largest : 0;
    // The conjugate of the divergence has a pole at the weight, so the point keeps clear of it.
    double limit = weight * (1 - 1e-9);
    return slope <= limit ? 1 : limit / slope;
  }
}
