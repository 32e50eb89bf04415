package org.fenchel.imaging.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.DoubleStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.transform.FourierOperator;
import org.jspecify.annotations.Nullable;

/** Undersampled k-space on the host, and what follows from it alone. */
public final class Scan {
  private static final double OUTER_SHARE = 0.1;

  /** Rings of equal width in the squared radius, which is less than 1. */
  private static final int RINGS = 4096;

  /** The statistics are found in {@code f32} if that resolves the image to this tolerance. */
  private static final double STATISTICS_TOLERANCE = 1e-3;

  private final Dense re;
  private final Dense im;
  private final boolean[] measured;
  private final KspaceOrder order;
  private final Lazy<Integer> count = new Lazy<>(this::countMeasured);
  private final Lazy<Statistics> statistics = new Lazy<>(this::findStatistics);

  /** The zero-filled image that they were found on, until a solve takes it over as its start. */
  private final AtomicReference<@Nullable Tensor> spare = new AtomicReference<>();

  /** Of the zero-filled image. */
  private record Statistics(double contrast, double finestTolerance) {}

  /** Takes the samples and their flags as they are stored. */
  public Scan(Tensor kspace, boolean[] measured, KspaceOrder order) {
    this.re = Dense.blocksOf(kspace).get(0);
    this.im = Dense.blocksOf(kspace).get(1);
    this.measured = measured;
    this.order = order;
  }

  /** Returns the same samples, taken to be in another order. */
  public Scan in(KspaceOrder other) {
    return new Scan(Blocks.of(List.of(re, im)), measured, other);
  }

  public Shape shape() {
    return order.shape();
  }

  /**
   * Returns the samples in the Fourier transform's own order, with a value for those not measured.
   */
  public Tensor samples(Precision precision, double filling) {
    Tensor stored = Blocks.of(List.of(re, im));
    Tensor samples =
        Site.onHost(precision, site -> Blocks.map(site.zerosLike(stored), Dense::toHost));
    if (filling != 0) {
      samples.fill(filling);
    }
    order.convert(stored, false, i -> measured[i], samples);
    return samples;
  }

  /** Returns 1 for the measured samples and 0 for the others, in that order. */
  public Dense weights() {
    Dense weights = Dense.onHost(shape(), Precision.F64);
    forEachRow(
        (start, at, flags) -> {
          for (int k = 0; k < flags.length; k++) {
            weights.set(start + k, flags[k] ? 1 : 0);
          }
        });
    return weights;
  }

  /** A row of frequencies in the transform's order. */
  interface RowVisitor {
    /** Takes the row's first index, its frequency along the other axes, and which were measured. */
    void visit(int start, int[] at, boolean[] measured);
  }

  void forEachRow(RowVisitor visitor) {
    boolean[] flags = new boolean[order.width()];
    int shift = order.stored(shape().rank() - 1, 0);
    order.forEachRow(
        (start, stored, at) -> {
          System.arraycopy(measured, stored + shift, flags, 0, flags.length - shift);
          System.arraycopy(measured, stored, flags, flags.length - shift, shift);
          visitor.visit(start, at, flags);
        });
  }

  double measuredShare() {
    return (double) count.get() / measured.length;
  }

  private int countMeasured() {
    int total = 0;
    for (boolean flag : measured) {
      total += flag ? 1 : 0;
    }
    return total;
  }

  /**
   * Returns the complex image of the measured samples, with zeros for the rest. The caller owns it.
   */
  public Tensor zeroFilled(Precision precision) {
    Tensor ready = spare.getAndSet(null);
    if (ready != null && ready.precision() == precision) {
      return ready;
    }
    Tensor image = samples(precision, 0);
    return Site.onHost(
        precision,
        site -> {
          new FourierOperator(shape()).placedIn(site).applyAdjoint(image, image);
          return image;
        });
  }

  /**
   * Returns the standard deviation of the zero-filled image's moduli, or 1 if they are constant.
   */
  public double contrast() {
    return statistics.get().contrast();
  }

  /** Returns {@link SinglePrecision#finestTolerance} of the zero-filled image. */
  double finestTolerance() {
    return statistics.get().finestTolerance();
  }

  private Statistics findStatistics() {
    Tensor image = zeroFilled(Precision.F32);
    double finest = SinglePrecision.finestTolerance(image, 0, image.normInfinity());
    image = finest < STATISTICS_TOLERANCE ? image : zeroFilled(Precision.F64);
    Statistics found = new Statistics(contrast(image), finest);
    spare.set(image);
    return found;
  }

  private static double contrast(Tensor image) {
    Dense real = Dense.blocksOf(image).get(0);
    Dense imaginary = Dense.blocksOf(image).get(1);
    double mean = ProximalMaps.groupNorms(image, 2).sum() / real.length();
    double squares = 0;
    for (int i = 0, n = real.length(); i < n; i++) {
      double deviation = Math.sqrt(square(real, imaginary, i)) - mean;
      squares += deviation * deviation;
    }
    return ImagePlanes.contrast(mean, squares / real.length());
  }

  /** Returns whether the strongest sample is nearer the zero frequency than the highest. */
  public boolean peaksAtLowFrequency() {
    int peak = 0;
    double strongest = -1;
    for (int i = 0; i < measured.length; i++) {
      if (measured[i] && square(re, im, i) > strongest) {
        strongest = square(re, im, i);
        peak = i;
      }
    }
    int n = order.width();
    int frequency = Math.floorMod(peak % n - order.stored(shape().rank() - 1, 0), n);
    return 4 * Math.min(frequency, n - frequency) <= n;
  }

  /** Returns the mean square of the parts of the measured samples that lie furthest out. */
  public double outerVariance() {
    double edge = squaredRadiusOfRank((int) ((1 - OUTER_SHARE) * count.get()));
    DoubleSummaryStatistics outer = new DoubleSummaryStatistics();
    forEachMeasured(
        (radius, index) -> {
          if (radius >= edge) {
            outer.accept(square(re, im, index) / 2);
          }
        });
    return outer.getAverage();
  }

  /** Finds the ring that holds a rank first, so that only its samples need sorting. */
  private double squaredRadiusOfRank(int rank) {
    int[] counts = new int[RINGS];
    forEachMeasured((radius, index) -> counts[(int) (radius * RINGS)]++);
    int inside = 0;
    int ring = 0;
    while (inside + counts[ring] <= rank) {
      inside += counts[ring++];
    }
    int chosen = ring;
    DoubleStream.Builder radii = DoubleStream.builder();
    forEachMeasured(
        (radius, index) -> {
          if ((int) (radius * RINGS) == chosen) {
            radii.add(radius);
          }
        });
    return radii.build().sorted().toArray()[rank - inside];
  }

  private interface SampleVisitor {
    void visit(double squaredRadius, int index);
  }

  private void forEachMeasured(SampleVisitor visitor) {
    int last = shape().rank() - 1;
    double[] across = new double[order.width()];
    Arrays.setAll(across, k -> squaredFrequency(last, k));
    order.forEachRow(
        (start, stored, at) -> {
          double ofRow = squaredFrequency(0, at[0]) + (last == 2 ? squaredFrequency(1, at[1]) : 0);
          for (int k = 0, n = order.width(); k < n; k++) {
            int index = stored + order.stored(last, k);
            if (measured[index]) {
              visitor.visit(ofRow + across[k], index);
            }
          }
        });
  }

  private double squaredFrequency(int axis, int k) {
    double frequency = Math.min(k, shape().extent(axis) - k) / (double) shape().extent(axis);
    return frequency * frequency;
  }

  private static double square(Dense real, Dense imaginary, int i) {
    return real.get(i) * real.get(i) + imaginary.get(i) * imaginary.get(i);
  }
}
