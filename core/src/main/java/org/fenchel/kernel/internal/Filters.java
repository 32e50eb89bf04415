package org.fenchel.kernel.internal;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.Triple;
import org.fenchel.kernel.internal.backend.WaveletLevel;

/**
 * Direct convolution and wavelet steps on arrays of one to three axes, with their shapes checked.
 * The output must not overlap an operand.
 */
public final class Filters {
  private Filters() {}

  /**
   * Sets {@code out[i] = Σₖ taps[k]·x[i + origin − k]}, where x outside its extent wraps round if
   * periodic and is 0 otherwise. The output may have any extents and the origin any coordinates,
   * which covers valid, full and, with flipped taps, adjoint convolutions. Zero taps may be
   * skipped.
   */
  public static void convolve(Dense x, Dense taps, int[] origin, boolean periodic, Dense out) {
    checkKind(x, out);
    checkKind(taps, out);
    if (origin.length != out.shape().rank()) {
      throw new IllegalArgumentException(
          "The origin "
              + Arrays.toString(origin)
              + " needs a coordinate for each axis of "
              + out
              + ".");
    }
    if (x.length() == 0 || taps.length() == 0 || out.length() == 0) {
      out.fill(0);
    } else {
      kernels(out).convolve(x, taps, Triple.point(origin), periodic, out);
    }
  }

  /**
   * Takes one level of the periodic orthogonal wavelet transform along an axis, reading and writing
   * only the leading {@code active} corner. With n samples on the axis, {@code m = ⌊n/2⌋}, the
   * low-pass filter h of even length L and {@code g[k] = (−1)ᵏ·h[L − 1 − k]}, the output is the m
   * values {@code Σₖ h[k]·x[(2i + k) mod 2m]}, then for odd n the last sample, then the m with g.
   */
  public static void analyse(Dense x, int axis, Shape active, double[] lowPass, Dense out) {
    WaveletLevel level = level(x, axis, active, lowPass, out);
    if (active.size() > 0) {
      kernels(out).analyse(x, level, out);
    }
  }

  /** Applies the transpose of {@link #analyse}, which is its inverse for an orthogonal filter. */
  public static void synthesise(Dense x, int axis, Shape active, double[] lowPass, Dense out) {
    WaveletLevel level = level(x, axis, active, lowPass, out);
    if (active.size() > 0) {
      kernels(out).synthesise(x, level, out);
    }
  }

  private static WaveletLevel level(Dense x, int axis, Shape active, double[] lowPass, Dense out) {
    checkKind(out.matching(x), out);
    Shape shape = out.shape();
    boolean fits = active.rank() == shape.rank();
    for (int a = 0; fits && a < shape.rank(); a++) {
      fits = active.extent(a) <= shape.extent(a);
    }
    if (!fits) {
      throw new IllegalArgumentException(active + " is not a corner of " + shape + ".");
    }
    if (lowPass.length < 2 || lowPass.length > WaveletLevel.MAX_TAPS || lowPass.length % 2 != 0) {
      throw new IllegalArgumentException(
          "A wavelet filter needs an even number of taps from 2 to "
              + WaveletLevel.MAX_TAPS
              + ", not "
              + lowPass.length
              + ".");
    }
    return new WaveletLevel(shape, axis, active, lowPass);
  }

  private static void checkKind(Dense operand, Dense out) {
    if (out.shape().rank() > 3
        || operand.shape().rank() != out.shape().rank()
        || operand.precision() != out.precision()
        || operand.device() != out.device()) {
      throw new IllegalArgumentException(
          "A filter needs arrays of one precision, device and rank up to 3, unlike "
              + operand
              + " and "
              + out
              + ".");
    }
  }

  private static FilterKernels kernels(Dense out) {
    return out.workspace().kernels().filters(out.precision());
  }
}
