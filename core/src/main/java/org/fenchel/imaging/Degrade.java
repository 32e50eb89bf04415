package org.fenchel.imaging;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.operator.Border;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/**
 * Damages an image in known ways, so that a restoration can be tried and scored. The same seed
 * gives the same damage. Results are new {@code f64} tensors, and are not clipped.
 */
public final class Degrade {
  /**
   * The radius, as a share of k-space's, at which the density of samples has fallen to a quarter.
   */
  private static final double CORE = 0.1;

  private Degrade() {}

  /** Adds white Gaussian noise of this standard deviation. */
  public static Tensor gaussianNoise(Tensor image, double sigma, long seed) {
    Arguments.nonNegative("The noise level sigma", sigma);
    Random random = random(seed, 1);
    return ImagePlanes.map(image, pixel -> pixel + sigma * random.nextGaussian());
  }

  /** Sets this share of the samples to 0 or 1 at random: salt and pepper. */
  public static Tensor impulseNoise(Tensor image, double share, long seed) {
    checkShare("The share of impulses", share);
    Random random = random(seed, 2);
    return ImagePlanes.map(image, pixel -> random.nextDouble() < share ? random.nextInt(2) : pixel);
  }

  /** Counts photons, of which a pixel of 1 gets so many on average, and scales the counts back. */
  public static Tensor poissonNoise(Tensor image, double photons, long seed) {
    Arguments.positive("The number of photons", photons);
    Random random = random(seed, 3);
    return ImagePlanes.map(image, pixel -> poisson(Math.max(0, pixel * photons), random) / photons);
  }

  /**
   * Counts the arrivals in a time, or past a mean at which the two are alike draws a normal number.
   */
  private static double poisson(double mean, Random random) {
    if (mean > 500) {
      return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
    }
    int count = 0;
    double least = Math.exp(-mean);
    for (double product = random.nextDouble(); product > least; product *= random.nextDouble()) {
      count++;
    }
    return count;
  }

  /**
   * Blurs an image as {@link Deblur} takes it to be blurred, with its mirror image outside the
   * frame.
   */
  public static Tensor blur(Tensor image, Tensor psf) {
    ImagePlanes.check(image);
    Shape frame = image.shape();
    Dense kernel = Psf.fitted(psf, frame);
    Shape scene =
        Shape.of(
            NdIndex.perAxis(frame, axis -> frame.extent(axis) + kernel.shape().extent(axis) - 1));
    LinearOperator convolution = Operators.convolution(scene, kernel, Border.VALID);
    return Blocks.map(
        Blocks.map(image, Dense::toHost),
        plane ->
            Dense.of(
                convolution.apply(
                    NdIndex.tabulate(
                        scene,
                        at ->
                            plane.get(
                                NdIndex.index(
                                    frame,
                                    axis ->
                                        mirrored(
                                            at[axis] - (kernel.shape().extent(axis) - 1) / 2,
                                            frame.extent(axis))))))));
  }

  private static int mirrored(int position, int extent) {
    int folded = Math.floorMod(position, 2 * extent);
    return Math.min(folded, 2 * extent - 1 - folded);
  }

  /**
   * Returns the flags of the missing pixels when this share of them is kept, uniformly at random.
   */
  public static boolean[] missingPixels(Shape shape, double keep, long seed) {
    boolean[] flags = choose(NdIndex.tabulate(shape, at -> 1).doubles(), keep, seed);
    for (int i = 0; i < flags.length; i++) {
      flags[i] = !flags[i];
    }
    return flags;
  }

  /**
   * Returns the flags of this share of centred k-space, drawn densely near the middle as a scanner
   * would.
   */
  public static boolean[] kspaceSamples(Shape shape, double keep, long seed) {
    Dense density =
        NdIndex.tabulate(
            shape,
            at -> {
              double squaredRadius = 0;
              for (int axis = 0; axis < at.length; axis++) {
                int middle = shape.extent(axis) / 2;
                squaredRadius += Math.pow(2.0 * (at[axis] - middle) / shape.extent(axis), 2);
              }
              return squaredRadius == 0
                  ? Double.MAX_VALUE
                  : Math.pow(1 + Math.sqrt(squaredRadius) / CORE, -3);
            });
    return choose(density.doubles(), keep, seed);
  }

  /** Returns the centred, unitary k-space of a grey image, as {@link Mri} takes it. */
  public static Tensor kspace(Tensor image) {
    ImagePlanes.check(image);
    if (image.blocks().size() != 1) {
      throw new IllegalArgumentException("K-space is made from a grey image, not one in colour.");
    }
    Tensor z = ComplexPlanes.of(image.copy(Precision.F64));
    KspaceLayout.CENTRED
        .order(image.shape())
        .convert(Operators.fourier(image.shape()).apply(z), true, i -> true, z);
    return z;
  }

  /** Returns an image with zeros where the flags have this value. */
  public static Tensor erase(Tensor image, boolean[] flags, boolean where) {
    if (flags.length != image.shape().size()) {
      throw new IllegalArgumentException(
          "An image of "
              + image.shape()
              + " needs "
              + image.shape().size()
              + " flags, not "
              + flags.length
              + ".");
    }
    Tensor erased = image.copy(Precision.F64);
    for (Dense plane : Dense.blocksOf(erased)) {
      IntStream.range(0, flags.length).filter(i -> flags[i] == where).forEach(i -> plane.set(i, 0));
    }
    return erased;
  }

  /**
   * Draws without replacement: each element waits an exponential time at its rate, and the first
   * are taken.
   */
  private static boolean[] choose(double[] rates, double share, long seed) {
    checkShare("The share to keep", share);
    Random random = random(seed, 4);
    double[] times =
        Arrays.stream(rates).map(rate -> -Math.log1p(-random.nextDouble()) / rate).toArray();
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    int count = (int) Math.round(share * rates.length);
    boolean[] flags = new boolean[rates.length];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = count > 0 && times[i] <= sorted[count - 1];
    }
    return flags;
  }

  private static void checkShare(String name, double share) {
    if (!(0 <= share && share <= 1)) {
      throw new IllegalArgumentException(
          name + " must be from 0 to 1, not " + Arguments.show(share) + ".");
    }
  }

  /** Each kind of damage has its own stream. {@link Random}'s sequence is the same on every JDK. */
  private static Random random(long seed, int kind) {
    return new Random(new SplittableRandom(seed).longs(kind).reduce(0, (earlier, later) -> later));
  }
}
