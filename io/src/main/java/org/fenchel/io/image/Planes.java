package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.List;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.NanPolicy;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The upright planes of a region that is being read, filled in the stored order: one for each
 * channel and, last, one for alpha, in which NaN is never kept.
 */
class Planes implements Colours.Target {
  private final Path file;
  private final Extents extents;
  private final int channels;
  private final NanPolicy holes;
  private final Region region;
  private final List<Dense> colours;
  private final @Nullable Dense alpha;
  private Orientation orientation = Orientation.UPRIGHT;
  private int sliceStart;

  /**
   * Directs the pixels of a region to arrays on the host.
   *
   * @param colours a plane for each channel, or none if they are not wanted
   */
  Planes(
      Path file,
      ImageHeader header,
      NanPolicy holes,
      Region region,
      List<Dense> colours,
      @Nullable Dense alpha) {
    this.file = file;
    this.extents = header.extents();
    this.channels = header.channels();
    this.holes = holes;
    this.region = region;
    this.colours = colours;
    this.alpha = alpha;
  }

  final Region region() {
    return region;
  }

  /** Returns where a plane goes, or null if it is not wanted. */
  final @Nullable Dense target(int plane) {
    return plane == channels ? alpha : plane < colours.size() ? colours.get(plane) : null;
  }

  /** Directs the rows that follow to a slice, and returns its stored pixels that are wanted. */
  final Region startSlice(int slice, Orientation stored) {
    sliceStart = (slice - region.slice()) * region.height() * region.width();
    orientation = stored;
    return stored.stored(region, extents);
  }

  @Override
  public final String place(int x, int y) {
    return extents.place(region, index(x, y));
  }

  @Override
  public final void put(
      int plane, int x, int y, int count, double[] samples, int first, int stride, double white)
      throws InputException {
    scatter(
        plane, index(x, y), orientation.step(region.width()), count, samples, first, stride, white);
  }

  /** As {@link #put}, with pixel i going to the index {@code start + i·step} of the region. */
  final void scatter(
      int plane,
      int start,
      int step,
      int count,
      double[] samples,
      int first,
      int stride,
      double white)
      throws InputException {
    boolean keepsNaN = holes == NanPolicy.KEPT && plane < channels;
    for (int i = 0; i < count; i++) {
      double sample = samples[first + i * stride];
      if (!Double.isFinite(sample) && !(keepsNaN && Double.isNaN(sample))) {
        throw notFinite(plane, sample, start + i * step);
      }
    }
    store(plane, start, step, count, samples, first, stride, white);
  }

  /** Does what {@link #scatter} says, with samples that have been checked. */
  void store(
      int plane,
      int start,
      int step,
      int count,
      double[] samples,
      int first,
      int stride,
      double white) {
    Dense target = target(plane);
    if (target == null) {
      return;
    }
    int at = target.offset() + start;
    if (target.precision() == Precision.F64) {
      double[] values = target.doubles();
      for (int i = 0; i < count; i++) {
        values[at + i * step] = samples[first + i * stride] / white;
      }
    } else {
      float[] values = target.floats();
      for (int i = 0; i < count; i++) {
        values[at + i * step] = (float) (samples[first + i * stride] / white);
      }
    }
  }

  /** Tells whether {@link #putUnsigned} may be called for the current slice. */
  boolean takesUnsigned() {
    return orientation == Orientation.UPRIGHT;
  }

  /** As {@link #put}, for unsigned samples of up to 16 bits, which need no check. */
  final void putUnsigned(
      int plane, int x, int y, int count, char[] samples, int first, int stride, double white) {
    Dense target = target(plane);
    if (target == null) {
      return;
    }
    int at = target.offset() + index(x, y);
    if (target.precision() == Precision.F64) {
      double[] values = target.doubles();
      for (int i = 0; i < count; i++) {
        values[at + i] = samples[first + i * stride] / white;
      }
      return;
    }
    float[] values = target.floats();
    if (stride == 1) {
      for (int i = 0; i < count; i++) {
        values[at + i] = samples[first + i];
      }
    } else {
      for (int i = 0; i < count; i++) {
        values[at + i] = samples[first + i * stride];
      }
    }
    // A quotient of floats is the same whether or not it is first rounded to a double. In a loop of
    // its own, the division is vectorised.
    float divisor = (float) white;
    for (int i = at; i < at + count; i++) {
      values[i] /= divisor;
    }
  }

  /** Says which pixel of a region is the first that is NaN or infinite, or returns null. */
  static @Nullable String firstNotFinite(Tensor pixels, Extents extents, Region region) {
    for (Dense plane : Dense.blocksOf(pixels)) {
      int index = firstNotFinite(plane);
      if (index < plane.length()) {
        return extents.place(region, index) + " is " + plane.get(index);
      }
    }
    return null;
  }

  private static int firstNotFinite(Dense plane) {
    int i = plane.offset();
    int end = i + plane.length();
    if (plane.precision() == Precision.F64) {
      double[] values = plane.doubles();
      while (i < end && Double.isFinite(values[i])) {
        i++;
      }
    } else {
      float[] values = plane.floats();
      while (i < end && Float.isFinite(values[i])) {
        i++;
      }
    }
    return i - plane.offset();
  }

  /**
   * Returns the blocks of a tensor that holds a region of an image.
   *
   * @throws IllegalArgumentException if the region is not inside the image, or not the tensor's
   *     size
   */
  static List<Dense> blocksFor(Tensor pixels, Region region, ImageHeader header) {
    if (!header.extents().region().contains(region)) {
      throw new IllegalArgumentException(
          region + " is not inside an image of " + header.extents().description() + ".");
    }
    List<Dense> blocks = Dense.blocksOf(pixels);
    boolean fits = blocks.size() == header.channels();
    for (Dense block : blocks) {
      fits &= block.length() == region.size() && block.device() == Device.HOST;
    }
    if (!fits) {
      throw new IllegalArgumentException(
          "The region needs "
              + header.channels()
              + " x "
              + region.size()
              + " elements on the host, a block for each channel, not "
              + pixels
              + ".");
    }
    return blocks;
  }

  private int index(int x, int y) {
    return sliceStart + orientation.index(x, y, region, extents);
  }

  private InputException notFinite(int plane, double sample, int index) {
    String fault;
    if (!Double.isNaN(sample)) {
      fault = " is infinite.";
    } else if (plane < channels) {
      fault = " is NaN" + holes.advice();
    } else {
      fault = " has an alpha of NaN.";
    }
    return new InputException(file, extents.place(region, index) + fault);
  }
}
