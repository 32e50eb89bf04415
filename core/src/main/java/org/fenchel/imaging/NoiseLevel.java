package org.fenchel.imaging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * Estimates the standard deviation of white noise in an image.
 *
 * <p>White Gaussian noise has independent cosine coefficients of equal variance. So patches can be
 * chosen for having no more energy at low frequencies than noise explains, and the variance read
 * from their high frequencies without bias, and without mistaking texture for noise. Noise that
 * neighbours share, as after JPEG compression or resampling, is underestimated.
 */
public final class NoiseLevel {
  private static final int SIDE = 8;
  private static final int PATCHES_PER_AXIS = 64;

  /** High frequencies come in three bands: vertical, horizontal and diagonal. */
  private static final int BANDS = 3;

  private static final int LOW = BANDS;
  private static final int[] BAND_OF = bands();

  private static final double QUIET = 1.3;
  private static final int FEWEST_PATCHES = 40;

  /** The median of the magnitude of a standard normal variable. */
  private static final double NORMAL_MEDIAN = 0.6744897501960817;

  private static final double[] COSINES = cosines();

  /** The mean square of a patch's coefficients in each high band, and in the low one. */
  private static final class Patch implements Comparable<Patch> {
    final double[] energy = new double[BANDS + 1];

    Patch(double[] coefficients) {
      int[] counts = new int[energy.length];
      for (int i = 1; i < coefficients.length; i++) {
        energy[BAND_OF[i]] += coefficients[i] * coefficients[i];
        counts[BAND_OF[i]]++;
      }
      for (int band = 0; band < energy.length; band++) {
        energy[band] /= counts[band];
      }
    }

    @Override
    public int compareTo(Patch other) {
      return Double.compare(energy[LOW], other.energy[LOW]);
    }
  }

  private NoiseLevel() {}

  /**
   * Returns the noise level in the units of the pixels, taken to be the same in all channels.
   *
   * @throws IllegalArgumentException if the image is not planes of finite pixels
   */
  public static double estimate(Tensor pixels) {
    ImagePlanes.check(pixels);
    double scale = ImagePlanes.largestMagnitude(pixels);
    Tensor image = ImagePlanes.someSlices(pixels);
    List<Dense> planes = ImagePlanes.onHost(image);
    if (scale == 0) {
      return 0;
    }
    if (image.shape().extent(0) < SIDE || image.shape().extent(1) < SIDE) {
      return fromDifferences(planes);
    }
    List<Patch> patches = new ArrayList<>();
    for (Dense plane : planes) {
      collect(plane, scale, patches);
    }
    return patches.isEmpty() ? 0 : scale * Math.sqrt(quietVariance(patches));
  }

  /** Drops the busiest patches until those left are as quiet as their own variance predicts. */
  private static double quietVariance(List<Patch> patches) {
    Collections.sort(patches);
    double[][] sums = new double[BANDS][patches.size() + 1];
    for (int band = 0; band < BANDS; band++) {
      for (int i = 0; i < patches.size(); i++) {
        sums[band][i + 1] = sums[band][i] + patches.get(i).energy[band];
      }
    }
    int count = patches.size();
    int fewest = Math.max(Math.min(FEWEST_PATCHES, (count + 3) / 4), count / 100);
    while (count > fewest && patches.get(count - 1).energy[LOW] > QUIET * floor(sums, count)) {
      count--;
    }
    return floor(sums, count);
  }

  /**
   * White noise is in every band, so what one band has beyond another is the picture's own grain.
   */
  private static double floor(double[][] sums, int count) {
    return Math.min(sums[0][count], Math.min(sums[1][count], sums[2][count])) / count;
  }

  private static void collect(Dense plane, double scale, List<Patch> patches) {
    int rowStep = Math.max(SIDE / 2, plane.rows() / PATCHES_PER_AXIS);
    int columnStep = Math.max(SIDE / 2, plane.columns() / PATCHES_PER_AXIS);
    double[] values = new double[SIDE * SIDE];
    double[] half = new double[SIDE * SIDE];
    for (int top = 0; top <= plane.rows() - SIDE; top += rowStep) {
      for (int left = 0; left <= plane.columns() - SIDE; left += columnStep) {
        // A constant patch is padding or saturation, and says nothing about the noise.
        if (load(plane, top * plane.columns() + left, scale, values)) {
          transform(values, half);
          transform(half, values);
          patches.add(new Patch(values));
        }
      }
    }
  }

  private static boolean load(Dense plane, int corner, double scale, double[] values) {
    boolean varies = false;
    int width = plane.columns();
    for (int i = 0; i < values.length; i++) {
      values[i] = plane.get(corner + i / SIDE * width + i % SIDE) / scale;
      varies |= values[i] != values[0];
    }
    return varies;
  }

  /** Takes the cosine transform of each row, and transposes. */
  private static void transform(double[] in, double[] out) {
    for (int i = 0; i < out.length; i++) {
      int frequency = i / SIDE;
      int row = i % SIDE;
      double sum = 0;
      for (int k = 0; k < SIDE; k++) {
        sum += COSINES[frequency * SIDE + k] * in[row * SIDE + k];
      }
      out[i] = sum;
    }
  }

  private static int[] bands() {
    int[] bands = new int[SIDE * SIDE];
    for (int i = 0; i < bands.length; i++) {
      int down = i / SIDE;
      int across = i % SIDE;
      boolean diagonal = Math.min(down, across) >= SIDE / 2;
      bands[i] = diagonal ? 2 : down > SIDE / 2 ? 0 : across > SIDE / 2 ? 1 : LOW;
    }
    return bands;
  }

  /** For images too thin for patches: the median difference of neighbours along the longer axis. */
  private static double fromDifferences(List<Dense> planes) {
    Dense first = planes.get(0);
    int stride = first.rows() > first.columns() ? first.columns() : 1;
    int count = Math.min(first.length() - stride, 1 << 20);
    if (count == 0) {
      return 0;
    }
    double[] jumps = new double[count * planes.size()];
    for (int i = 0; i < jumps.length; i++) {
      Dense plane = planes.get(i / count);
      jumps[i] = Math.abs(plane.get(i % count + stride) - plane.get(i % count));
    }
    Arrays.sort(jumps);
    return jumps[jumps.length / 2] / (NORMAL_MEDIAN * Math.sqrt(2));
  }

  private static double[] cosines() {
    double[] basis = new double[SIDE * SIDE];
    for (int frequency = 0; frequency < SIDE; frequency++) {
      double weight = Math.sqrt((frequency == 0 ? 1.0 : 2.0) / SIDE);
      for (int k = 0; k < SIDE; k++) {
        basis[frequency * SIDE + k] =
            weight * StrictMath.cos(Math.PI * (k + 0.5) * frequency / SIDE);
      }
    }
    return basis;
  }
}
