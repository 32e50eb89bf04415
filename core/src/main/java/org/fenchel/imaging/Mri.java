package org.fenchel.imaging;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Composed;
import org.fenchel.function.internal.loss.WeightedSquares;
import org.fenchel.imaging.internal.FourierAdmm;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.imaging.internal.Reconstruction;
import org.fenchel.imaging.internal.Scan;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.internal.transform.FourierOperator;
import org.fenchel.solver.Method;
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
 * as channels in the total variation. The default method is ADMM. There is no lower bound, so a
 * solve stops on the residual.
 */
public final class Mri extends Restoration<Mri> {
  private final Scan scan;
  private final Optional<Method> method;

  private Mri(RestorationSettings settings, Scan scan, Optional<Method> method) {
    super(settings);
    this.scan = scan;
    this.method = method;
  }

  /** Poses the problem for k-space in which the samples that were not measured are zero. */
  public static Mri totalVariation(Tensor kspace) {
    List<Dense> parts = ImagePlanes.onHost(checked(kspace));
    boolean[] measured = new boolean[kspace.shape().size()];
    for (int i = 0; i < measured.length; i++) {
      measured[i] = parts.get(0).get(i) != 0 || parts.get(1).get(i) != 0;
    }
    return of(kspace, measured);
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
    return of(kspace, measured.clone());
  }

  private static Mri of(Tensor kspace, boolean[] measured) {
    if (IntStream.range(0, measured.length).noneMatch(i -> measured[i])) {
      throw new IllegalArgumentException(
          "No sample of k-space was measured. In its mask, non-zero marks a measured one.");
    }
    Tensor onHost = Blocks.map(kspace, Dense::toHost);
    Scan scan = new Scan(onHost, measured, KspaceLayout.CENTRED.order(kspace.shape()));
    return new Mri(RestorationSettings.DEFAULT, scan, Optional.empty());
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
    return new Mri(changed, scan, method);
  }

  /** Says where the origins lie. The default is in the middle of both k-space and the image. */
  public Mri layout(KspaceLayout chosen) {
    return new Mri(settings, scan.in(chosen.order(scan.shape())), method);
  }

  /**
   * Names another method, such as {@link ChambollePock}. It takes several times the time and
   * memory.
   */
  public Mri using(Method chosen) {
    return new Mri(settings, scan, Optional.of(chosen));
  }

  /**
   * Returns whether the strongest sample is nearer the zero frequency than the highest, as in any
   * real scan.
   */
  public boolean fitsLayout() {
    return scan.peaksAtLowFrequency();
  }

  /**
   * Returns the complex image of the measured samples with zeros for the rest, the usual baseline.
   */
  public Tensor zeroFilled() {
    return scan.zeroFilled(Precision.F64);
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
    return settings.lambda().orElseGet(() -> scan.outerVariance() / scan.contrast());
  }

  @Override
  public Result<Tensor> solve(Options options) {
    if (method.isPresent()) {
      return run(options, method.get().name(), this::zeroFilled, this::compose);
    }
    return run(
        options,
        FourierAdmm.NAME,
        this::zeroFilled,
        (timed, tolerance) ->
            new Reconstruction(scan, chooseLambda(timed), settings.variation(), tolerance));
  }

  private Composed compose(Options options) {
    Tensor start = zeroFilled();
    Tensor weights = Tensor.ofBlocks(Collections.nCopies(2, scan.weights()));
    Oracle fit =
        new WeightedSquares(weights, scan.samples(Precision.F64, 0))
            .composedWith(new FourierOperator(scan.shape()));
    Problem problem =
        Problem.minimize(new FunctionHandle(fit)).plus(variation(start, chooseLambda(options)));
    return new Composed(
        problem.startingAt(start).using(method.orElseThrow()), start, options, u -> u);
  }
}
