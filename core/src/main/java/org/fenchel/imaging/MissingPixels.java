package org.fenchel.imaging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/** An image with missing pixels. Every channel misses the same ones. */
final class MissingPixels {
  private static final int BETWEEN_POLLS = 1 << 16;

  private final Tensor image;
  private final boolean[] missing;
  private final int known;

  /** A pixel is missing if it is marked so, or NaN in any channel. */
  MissingPixels(Tensor image, boolean[] marked) {
    ImagePlanes.check(image);
    if (marked.length != image.shape().size()) {
      throw new IllegalArgumentException(
          "An image of "
              + image.shape()
              + " needs a mask of "
              + image.shape().size()
              + " flags, not "
              + marked.length
              + ".");
    }
    this.missing = marked.clone();
    for (Dense plane : ImagePlanes.onHost(image)) {
      for (int i = 0; i < missing.length; i++) {
        missing[i] |= Double.isNaN(plane.get(i));
      }
    }
    this.known = (int) IntStream.range(0, missing.length).filter(i -> !missing[i]).count();
    if (known == 0) {
      throw new IllegalArgumentException(
          "Every pixel is missing. In a mask, non-zero marks a missing pixel.");
    }
    this.image = Blocks.map(image, plane -> select(plane.toHost(), i -> 0));
    ImagePlanes.largestMagnitude(this.image);
  }

  /** Returns a plane's known pixels, with others in the holes. */
  private Dense select(Dense plane, IntToDoubleFunction filling) {
    Deadline.poll(8L * missing.length);
    double[] values = new double[missing.length];
    Arrays.setAll(values, i -> missing[i] ? filling.applyAsDouble(i) : plane.get(i));
    return Dense.wrap(values, plane.shape());
  }

  /** Returns the image with zeros in its holes. */
  Tensor zeroFilled() {
    return image;
  }

  double knownShare() {
    return (double) known / missing.length;
  }

  /** Returns 1 at the known pixels and 0 in the holes, for each channel. */
  Tensor weights() {
    double[] flags = new double[missing.length];
    Arrays.setAll(flags, i -> missing[i] ? 0 : 1);
    return Tensor.ofBlocks(
        Collections.nCopies(image.blocks().size(), Dense.wrap(flags, image.shape())));
  }

  /** Returns the known pixels with a value for each channel in the holes. */
  Tensor filledWith(ToDoubleFunction<DoubleStream> ofKnown) {
    return Blocks.map(
        image,
        plane -> {
          double value =
              ofKnown.applyAsDouble(
                  IntStream.range(0, missing.length)
                      .filter(i -> !missing[i])
                      .mapToDouble(plane::get));
          return select(plane, i -> value);
        });
  }

  /** Returns the known pixels exactly as they were given, with an estimate's in the holes. */
  Tensor filledFrom(Tensor estimate) {
    List<Dense> planes = new ArrayList<>();
    for (int channel = 0; channel < image.blocks().size(); channel++) {
      planes.add(
          select(Dense.blocksOf(image).get(channel), Dense.blocksOf(estimate).get(channel)::get));
    }
    return Tensor.ofBlocks(planes);
  }

  /**
   * Returns a first guess: ring by ring from its edge, a hole takes the mean of the neighbours
   * filled before.
   */
  Tensor grown() {
    Shape shape = image.shape();
    Tensor guess = image.copy(Precision.F64);
    int[] ring = new int[missing.length];
    int[] queue = new int[missing.length];
    int tail = 0;
    for (int i = 0; i < missing.length; i++) {
      ring[i] = missing[i] ? Integer.MAX_VALUE : 0;
      queue[tail] = i;
      tail += missing[i] ? 0 : 1;
    }
    int[] around = new int[2 * shape.rank()];
    for (int head = 0; head < tail; head++) {
      if (head % BETWEEN_POLLS == BETWEEN_POLLS - 1) {
        Deadline.poll(64L * BETWEEN_POLLS);
      }
      int pixel = queue[head];
      int earlier = 0;
      for (int side = 0; side < around.length; side++) {
        int other = neighbour(shape, pixel, side);
        if (ring[other] == Integer.MAX_VALUE) {
          ring[other] = ring[pixel] + 1;
          queue[tail++] = other;
        } else if (ring[other] < ring[pixel]) {
          around[earlier++] = other;
        }
      }
      for (Dense plane : Dense.blocksOf(guess)) {
        for (int k = 0; k < earlier; k++) {
          plane.set(pixel, plane.get(pixel) + plane.get(around[k]) / earlier);
        }
      }
    }
    return guess;
  }

  /** Returns the pixel itself at the border. */
  private static int neighbour(Shape shape, int pixel, int side) {
    int axis = side / 2;
    int step = side % 2 == 0 ? -1 : 1;
    int position = pixel / shape.stride(axis) % shape.extent(axis) + step;
    return position < 0 || position == shape.extent(axis)
        ? pixel
        : pixel + step * shape.stride(axis);
  }
}
