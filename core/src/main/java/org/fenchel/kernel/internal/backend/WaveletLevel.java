package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Shape;

/** One level of a periodic orthogonal wavelet transform, along one axis of an array's corner. */
public final class WaveletLevel {
  /** The length of the longest filter. */
  public static final int MAX_TAPS = 20;

  private final Triple whole;
  private final Triple active;
  private final int axis;
  private final int stride;
  private final double[] lowPass;

  public WaveletLevel(Shape shape, int axis, Shape active, double[] lowPass) {
    this.whole = Triple.extents(shape);
    this.active = Triple.extents(active);
    this.axis = axis + 3 - shape.rank();
    this.stride = shape.stride(axis);
    this.lowPass = lowPass;
  }

  public Triple whole() {
    return whole;
  }

  public Triple active() {
    return active;
  }

  /** Returns the axis, counted among the three of a {@link Triple}. */
  public int axis() {
    return axis;
  }

  public int stride() {
    return stride;
  }

  /** Returns n, the number of samples along the axis. */
  public int length() {
    return active.along(axis);
  }

  /** Returns h. */
  public double[] lowPass() {
    return lowPass;
  }

  /** Returns {@code g[k] = (−1)ᵏ·h[L − 1 − k]}. */
  public double highPass(int k) {
    double mirrored = lowPass[lowPass.length - 1 - k];
    return k % 2 == 0 ? mirrored : -mirrored;
  }
}
