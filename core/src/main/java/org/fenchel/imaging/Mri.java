package org.fenchel.imaging;

import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.splitting.ChambollePock;

/**
 * Reconstruction from undersampled k-space of one coil (Lustig, Donoho and Pauly, 2007): {@code min
 * ½‖M(Fu − k)‖² + λ·TV(u)}, for the unitary Fourier transform {@code F} and the measured samples
 * {@code M}.
 *
 * <p>K-space and the solution are complex: two blocks, the real and the imaginary part, which count
 * as channels in the total variation. The method is Chambolle-Pock. There is no lower bound, so a
 * solve stops on the residual.
 */
public final class Mri extends Restoration<Mri> {
  private static final double OUTER_SHARE = 0.1;

  private final Tensor kspace;
  private final boolean[] measured;
  private final Scan scan;

  /**
   * What follows from the data and the layout alone. Each part is computed once.
   *
   * @param weights 1 for the measured samples, in the Fourier transform's own order
   * @param samples the measured samples and zeros, in that order
   */
  private record Scan(Lazy<Tensor> weights, Lazy<Tensor> samples, Lazy<Tensor> zeroFilled) {
    static Scan of(Tensor kspace, boolean[] measured, KspaceLayout layout) {
      Lazy<Tensor> weights =
          new Lazy<>(
              () -> {
                double[] flags = new double[measured.length];
                Arrays.setAll(flags, i -> measured[i] ? 1 : 0);
                return Tensor.ofBlocks(
                    Collections.nCopies(2, layout.roll(Dense.wrap(flags, kspace.shape()), 1)));
              });
      Lazy<Tensor> samples =
          new Lazy<>(
              () -> {
                Tensor converted = layout.convert(kspace, 1);
                converted.multiply(converted, weights.get());
                return converted;
              });
      return new Scan(
          weights,
          samples,
          new Lazy<>(() -> Operators.fourier(kspace.shape()).adjoint().apply(samples.get())));
    }
  }

  private Mri(RestorationSettings settings, Tensor kspace, boolean[] measured, Scan scan) {
    super(settings);
    this.kspace = kspace;
    this.measured = measured;
    this.scan = scan;
  }

  /** Poses the problem for k-space in which the samples that were not measured are zero. */
  public static Mri totalVariation(Tensor kspace) {
    double[] moduli = ComplexPlanes.moduli(checked(kspace), 0);
    boolean[] measured = new boolean[moduli.length];
    for (int i = 0; i < measured.length; i++) {
      measured[i] = moduli[i] != 0;
    }
    return totalVariation(kspace, measured);
  }

  /**
   * Poses the problem with a flag for each sample, in row-major order. The others are ignored.
   *
   * @throws IllegalArgumentException if the sizes differ, or nothing was measured
   */
  public static Mri totalVariation(Tensor kspace, boolean[] measured) {
    if (measured.length != checked(kspace).shape().size()) {
      throw new IllegalArgumentException(
          "K-space of "
              + kspace.shape()
              + " needs a mask of "
              + kspace.shape().size()
              + " flags, not "
              + measured.length
              + ".");
    }
    if (IntStream.range(0, measured.length).noneMatch(i -> measured[i])) {
      throw new IllegalArgumentException(
          "No sample of k-space was measured. In its mask, non-zero marks a measured one.");
    }
    Tensor onHost = Blocks.map(kspace, Dense::toHost);
    boolean[] flags = measured.clone();
    return new Mri(
        RestorationSettings.DEFAULT, onHost, flags, Scan.of(onHost, flags, KspaceLayout.CENTRED));
  }

  private static Tensor checked(Tensor kspace) {
    ImagePlanes.check(kspace);
    if (kspace.blocks().size() != 2) {
      throw new IllegalArgumentException(
          "K-space has two blocks, the real and the imaginary part, unlike " + kspace + ".");
    }
    ImagePlanes.largestMagnitude(kspace);
    return kspace;
  }

  /** Returns the modulus of each pixel of a complex image. */
  public static Tensor magnitude(Tensor image) {
    return Dense.wrap(ComplexPlanes.moduli(checked(image), 0), image.shape());
  }

  @Override
  Mri with(RestorationSettings changed) {
    return new Mri(changed, kspace, measured, scan);
  }

  /** Says where the origins lie. The default is in the middle of both k-space and the image. */
  public Mri layout(KspaceLayout chosen) {
    return new Mri(
        settings, kspace, measured, Scan.of(kspace, measured, Objects.requireNonNull(chosen)));
  }

  /**
   * Returns whether the strongest sample is nearer the zero frequency than the highest, as in any
   * real scan.
   */
  public boolean fitsLayout() {
    double[] moduli = ComplexPlanes.moduli(scan.samples.get(), 0);
    int peak =
        IntStream.range(0, moduli.length)
            .reduce((a, b) -> moduli[b] > moduli[a] ? b : a)
            .orElseThrow();
    Shape shape = kspace.shape();
    int last = shape.extent(shape.rank() - 1);
    return 4 * Math.min(peak % last, last - peak % last) <= last;
  }

  /**
   * Returns the complex image of the measured samples with zeros for the rest, the usual baseline.
   */
  public Tensor zeroFilled() {
    return scan.zeroFilled.get().copy(Precision.F64);
  }

  @Override
  public double defaultTolerance() {
    return 1e-4;
  }

  /**
   * {@inheritDoc} It is the variance of the outermost samples, which hold the noise and the finest
   * detail, over the contrast of the zero-filled image.
   */
  @Override
  public double chooseLambda(Options options) {
    return settings
        .lambda()
        .orElseGet(() -> outerVariance() / ImagePlanes.contrast(magnitude(scan.zeroFilled.get())));
  }

  /** Returns the mean square of the parts of the measured samples that lie furthest out. */
  private double outerVariance() {
    Shape shape = kspace.shape();
    double[] moduli = ComplexPlanes.moduli(scan.samples.get(), 0);
    Dense flags = Dense.blocksOf(scan.weights.get()).get(0);
    Dense radii = NdIndex.tabulate(shape, at -> squaredRadius(shape, at));
    int[] taken = IntStream.range(0, moduli.length).filter(i -> flags.get(i) != 0).toArray();
    double[] sorted = Arrays.stream(taken).mapToDouble(radii::get).sorted().toArray();
    double edge = sorted[(int) ((1 - OUTER_SHARE) * sorted.length)];
    return Arrays.stream(taken)
        .filter(i -> radii.get(i) >= edge)
        .mapToDouble(i -> moduli[i] * moduli[i] / 2)
        .average()
        .orElseThrow();
  }

  private static double squaredRadius(Shape shape, int[] at) {
    double sum = 0;
    for (int axis = 0; axis < at.length; axis++) {
      double frequency =
          Math.min(at[axis], shape.extent(axis) - at[axis]) / (double) shape.extent(axis);
      sum += frequency * frequency;
    }
    return sum;
  }

  @Override
  public Result<Tensor> solve(Options options) {
    return run(options, new ChambollePock().name(), this::zeroFilled, this::compose);
  }

  private Composed compose(Options options) {
    Tensor samples = scan.samples.get();
    LinearOperator fourier = Operators.fourier(kspace.shape());
    Tensor start = scan.zeroFilled.get();
    Oracle fit =
        new WeightedSquares(scan.weights.get(), samples).composedWith(OperatorHandle.open(fourier));
    Problem problem =
        Problem.minimize(new FunctionHandle(fit))
            .plus(settings.variation().of(start, chooseLambda(options)));
    return new Composed(
        problem.startingAt(start).using(new ChambollePock()), start, options, u -> u);
  }
}
