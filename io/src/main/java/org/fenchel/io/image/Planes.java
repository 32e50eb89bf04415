package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/** The upright planes of an image or stack that is being read, filled in the stored order. */
final class Planes {
  private final Path file;
  private final Extents extents;
  private final int channels;
  private final NanPolicy holes;
  private final List<Dense> planes = new ArrayList<>();
  private Orientation orientation = Orientation.UPRIGHT;
  private int sliceStart;

  /** Allocates a plane for each channel and, last, one for alpha, in which NaN is never kept. */
  Planes(
      Path file,
      Extents extents,
      int channels,
      boolean alpha,
      Precision precision,
      NanPolicy holes) {
    this.file = file;
    this.extents = extents;
    this.channels = channels;
    this.holes = holes;
    for (int i = 0; i < (alpha ? channels + 1 : channels); i++) {
      planes.add(Dense.onHost(extents.shape(), precision));
    }
  }

  /** Directs the rows that follow to a slice. */
  void startSlice(int slice, Orientation stored) {
    sliceStart = (int) (slice * extents.height() * extents.width());
    orientation = stored;
  }

  /**
   * Stores {@code count} pixels of one plane, from (x, y) along a stored row. Pixel i is {@code
   * samples[first + i·stride] / white}.
   *
   * @throws InputException if one is infinite, or a NaN that is not kept
   */
  void put(
      int plane, int x, int y, int count, double[] samples, int first, int stride, double white)
      throws InputException {
    int width = (int) extents.width();
    int start = sliceStart + orientation.index(x, y, width, (int) extents.height());
    scatter(plane, start, orientation.step(width), count, samples, first, stride, white);
  }

  /** As {@link #put}, with pixel i going to the index {@code start + i·step} of the whole plane. */
  void scatter(
      int plane,
      int start,
      int step,
      int count,
      double[] samples,
      int first,
      int stride,
      double white)
      throws InputException {
    Dense target = planes.get(plane);
    boolean keepsNaN = holes == NanPolicy.KEPT && plane < channels;
    for (int i = 0; i < count; i++) {
      double sample = samples[first + i * stride];
      if (!Double.isFinite(sample) && !(keepsNaN && Double.isNaN(sample))) {
        throw notFinite(plane, sample, start + i * step);
      }
    }
    if (target.precision() == Precision.F64) {
      double[] values = target.doubles();
      for (int i = 0; i < count; i++) {
        values[start + i * step] = samples[first + i * stride] / white;
      }
    } else {
      float[] values = target.floats();
      for (int i = 0; i < count; i++) {
        values[start + i * step] = (float) (samples[first + i * stride] / white);
      }
    }
  }

  @Nullable Dense alpha() {
    return planes.size() > channels ? planes.get(channels) : null;
  }

  /** Returns the channels as the blocks of one tensor. */
  Tensor pixels() {
    return Tensor.ofBlocks(planes.subList(0, channels));
  }

  /** Says which pixel is the first that is NaN or infinite, or returns null if none is. */
  static @Nullable String firstNotFinite(Tensor pixels) {
    for (Dense plane : Dense.blocksOf(pixels)) {
      for (int i = 0, length = plane.length(); i < length; i++) {
        if (!Double.isFinite(plane.get(i))) {
          return Extents.of(plane.shape()).place(i) + " is " + plane.get(i);
        }
      }
    }
    return null;
  }

  private InputException notFinite(int plane, double sample, int index) {
    String fault;
    if (!Double.isNaN(sample)) {
      fault = " is infinite.";
    } else if (plane < channels) {
      fault = " is NaN. Use ImageFiles.readWithHoles(), which takes such pixels as missing.";
    } else {
      fault = " has an alpha of NaN.";
    }
    return new InputException(file, extents.place(index) + fault);
  }
}
