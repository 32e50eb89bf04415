package org.fenchel.imaging;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/** An image with missing pixels. Every channel misses the same ones. */
final class MissingPixels {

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
    this.image = Blocks.map(image, Dense::toHost);
    for (Dense plane : Dense.blocksOf(this.image)) {
      for (int i = 0; i < missing.length; i++) {
        if (!missing[i] && Double.isInfinite(plane.get(i))) {
          ImagePlanes.largestMagnitude(filledWith(0));
        }
      }
    }
  }

  /** Returns the known pixels in {@code f64}, with one value in all the holes. */
  Tensor filledWith(double filling) {
    return Blocks.map(
        image,
        plane -> {
          Deadline.poll(4L * missing.length);
          double[] values = new double[missing.length];
          for (int i = 0; i < values.length; i++) {
            values[i] = missing[i] ? filling : plane.get(i);
          }
          return Dense.wrap(values, plane.shape());
        });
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
}
