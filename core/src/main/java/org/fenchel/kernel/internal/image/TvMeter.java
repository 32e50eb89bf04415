package org.fenchel.kernel.internal.image;

/**
 * Measures the state of a total-variation problem in one pass, in {@code double}, with no copies.
 */
public interface TvMeter {
  /**
   * The layers of pixels that are left out of the sums. They belong to neighbouring pieces of a
   * larger image, whose sums then add up to the whole's. On a side with a margin, the field need
   * not be zero at the last index.
   *
   * @param before the first slices
   * @param behind the last slices
   * @param above the first rows of each slice
   * @param below the last rows of each slice
   */
  record Margins(int before, int behind, int above, int below) {
    public static final Margins NONE = new Margins(0, 0, 0, 0);
  }

  /**
   * What a duality gap is made of. Here {@code u} is the image, projected onto the domain of the
   * data term {@code g}, and {@code y = −s∇ᵀp}.
   *
   * @param fit {@code g(u)}
   * @param variation {@code Σ‖(∇u)ᵢ‖}
   * @param dual {@code −g*(y)}, for the {@code g} that {@link #sums} was given
   * @param largestNorm {@code max ‖pᵢ‖}
   * @param largest {@code max(0, max yᵢ)}. It is 0 if both data terms are {@link PixelFit#PLAIN}
   * @param largestMagnitude {@code max |yᵢ|}, or 0 likewise
   */
  record Sums(
      double fit,
      double variation,
      double dual,
      double largestNorm,
      double largest,
      double largestMagnitude) {
    public static final Sums ZERO = new Sums(0, 0, 0, 0, 0, 0);

    /** Returns the sums of two pieces together. */
    public Sums plus(Sums other) {
      return new Sums(
          fit + other.fit,
          variation + other.variation,
          dual + other.dual,
          Math.max(largestNorm, other.largestNorm),
          Math.max(largest, other.largest),
          Math.max(largestMagnitude, other.largestMagnitude));
    }
  }

  /**
   * Measures the arrays as they are now.
   *
   * @param bounding the data term of the dual objective. It is the arrays' own, or that with
   *     narrower bounds which still hold a minimiser
   * @param scale the factor {@code s} on the field
   */
  Sums sums(PixelFit bounding, double scale);
}
