package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Workspace;

/** Holds a back end's transforms to the sum that defines them, whatever its layout. */
final class DirectTransform {
  /** A spectrum with more elements than this is sampled. */
  private static final int ALL = 400;

  private static final int SAMPLES = 24;

  private final Workspace workspace;
  private final Shape shape;
  private final Precision precision;
  private final int size;
  private final double tolerance;
  private final double[] cosines;
  private final double[] sines;

  private DirectTransform(Workspace workspace, Shape shape, Precision precision) {
    this.workspace = workspace;
    this.shape = shape;
    this.precision = precision;
    size = shape.size();
    tolerance = 32 * precision.epsilon();
    cosines = IntStream.range(0, size).mapToDouble(t -> Math.cos(2 * Math.PI * t / size)).toArray();
    sines = IntStream.range(0, size).mapToDouble(t -> Math.sin(2 * Math.PI * t / size)).toArray();
  }

  static void check(Workspace parent, Shape shape) {
    for (Precision precision : Precision.values()) {
      try (Workspace workspace = parent.scope()) {
        DirectTransform direct = new DirectTransform(workspace, shape, precision);
        direct.check(Fourier.complex(shape, precision, workspace), 2);
        direct.check(Fourier.real(shape, precision, workspace), 1);
      }
    }
  }

  private void check(Fourier plan, int planes) {
    String name = planes + " planes of " + shape + " in " + precision;
    double[] values =
        new Random(size).doubles((long) planes * size, -1, 1).map(v -> (float) v).toArray();
    Tensor x = place(values, shape);
    double[] actual = forward(plan, x);
    int count = actual.length / 2;
    int[] frequencies = planes == 2 ? IntStream.range(0, size).toArray() : frequencies(plan);
    double worst = 0;
    for (int i = 0; i < count; i++) {
      if (frequencies[i] < 0) {
        assertThat(Math.hypot(actual[i], actual[count + i])).as("padding of %s", name).isZero();
        actual[i] = Double.NaN;
        actual[count + i] = Double.NaN;
      } else if (count <= ALL || i % (count / SAMPLES) == 1) {
        double[] expected = coefficient(values, frequencies[i]);
        worst =
            Math.max(worst, Math.hypot(actual[i] - expected[0], actual[count + i] - expected[1]));
      }
    }
    // The direct sum has rounding of its own, which grows with its length.
    assertThat(worst).as(name).isLessThan(tolerance * Math.sqrt(size) + size * Math.ulp(1d));
    x.fill(Double.NaN);
    plan.inverse(place(actual, plan.spectrumShape()), 1.0 / size, x);
    double[] back = x.toDoubleArray();
    double error =
        IntStream.range(0, back.length)
            .mapToDouble(j -> Math.abs(back[j] - values[j]))
            .reduce(0, Math::max);
    assertThat(error).as("inverse of %s", name).isLessThan(tolerance);
  }

  /**
   * Returns each element's frequency as a row-major index, or −1 for padding. An impulse one step
   * along an axis has the coefficients {@code e^(−2πik/n)}, whose angle tells k.
   */
  private int[] frequencies(Fourier plan) {
    int count = plan.spectrumShape().size();
    int[] frequencies = new int[count];
    for (int axis = 0; axis < shape.rank(); axis++) {
      int n = shape.extent(axis);
      double[] impulse = new double[size];
      impulse[1 % n * shape.stride(axis)] = 1;
      double[] tone = forward(plan, place(impulse, shape));
      for (int i = 0; i < count; i++) {
        long k = Math.round(-Math.atan2(tone[count + i], tone[i]) * n / (2 * Math.PI));
        boolean padding = tone[i] == 0 && tone[count + i] == 0;
        frequencies[i] += padding ? -1 : Math.floorMod(k, n) * shape.stride(axis);
      }
    }
    return frequencies;
  }

  private double[] coefficient(double[] values, int frequency) {
    // The phase of each sample, in turns of 1/size, built up axis by axis.
    long[] turns = {0};
    for (int axis = 0; axis < shape.rank(); axis++) {
      int n = shape.extent(axis);
      long step = (long) (frequency / shape.stride(axis) % n) * (size / n);
      long[] outer = turns;
      turns = new long[outer.length * n];
      Arrays.setAll(turns, j -> (outer[j / n] + j % n * step) % size);
    }
    double[] sum = new double[2];
    for (int j = 0; j < size; j++) {
      int t = (int) turns[j];
      double im = values.length > size ? values[size + j] : 0;
      sum[0] += values[j] * cosines[t] + im * sines[t];
      sum[1] += im * cosines[t] - values[j] * sines[t];
    }
    return sum;
  }

  private double[] forward(Fourier plan, Tensor x) {
    Tensor spectrum = place(new double[2 * plan.spectrumShape().size()], plan.spectrumShape());
    spectrum.fill(Double.NaN);
    plan.forward(x, spectrum);
    return spectrum.toDoubleArray();
  }

  private Tensor place(double[] values, Shape plane) {
    Dense all = workspace.place(Dense.wrap(values.clone(), Shape.of(values.length)), precision);
    return Tensor.ofBlocks(
        IntStream.range(0, values.length / plane.size())
            .mapToObj(p -> all.view(p * plane.size(), plane))
            .toList());
  }
}
