package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Offsets, hot pixels and dim images cost a solve little, and its bound stays true. */
class AwkwardPixelsTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final int SIDE = 24;

  /** Returns a square on a background, both on an offset, with noise of a sixth of its height. */
  private static double[] square(double offset, double height) {
    Random random = new Random(1);
    double[] pixels = new double[SIDE * SIDE];
    for (int i = 0; i < pixels.length; i++) {
      boolean inside = i / SIDE / 8 == 1 && i % SIDE / 8 == 1;
      pixels[i] = offset + height * ((inside ? 2 : 1) + random.nextGaussian() / 6);
    }
    return pixels;
  }

  private static Tensor image(double[] pixels) {
    return Tensor.wrap(pixels, SIDE, SIDE);
  }

  @Test
  void largeCountsThatFreezeInSinglePrecisionGoOnInDoubleWithinAFewChecks() {
    Denoise problem =
        Denoise.totalVariation(image(square(5e4, 1400))).noise(Noise.POISSON).lambda(0.004);
    Result<Tensor> exact = problem.solve(OPTIONS.precision(Precision.F64));
    Result<Tensor> result = problem.solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.iterations()).isLessThan(exact.iterations() + 200);
  }

  /** On a large offset {@code m} the divergence is {@code (u − f)²/2m}, to a share of 1/m. */
  @Test
  void faintCountsOnALargeOffsetHaveTheOptimumOfGaussianNoise() {
    double offset = 1e8;
    double gaussian =
        Denoise.totalVariation(image(square(0, 1)))
            .lambda(0.1)
            .solve(OPTIONS.tolerance(1e-7))
            .objective();
    Result<Tensor> result =
        Denoise.totalVariation(image(square(offset, 1)))
            .noise(Noise.POISSON)
            .lambda(0.1 / offset)
            .solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.lowerBound().orElseThrow()).isLessThan(gaussian / offset);
    assertThat(result.objective()).isCloseTo(gaussian / offset, withinPercentage(0.1));
  }

  /** In the corner the hot pixel has so short an edge that it is kept, and elsewhere it goes. */
  @ParameterizedTest
  @CsvSource({"IMPULSE, 0.6, 0", "IMPULSE, 0.6, 100", "POISSON, 0.2, 0", "POISSON, 0.2, 100"})
  void oneHotPixelLeavesASolveShort(Noise noise, double lambda, int where) {
    double[] pixels = square(0, 0.3);
    long usual =
        Denoise.totalVariation(image(pixels.clone()))
            .noise(noise)
            .lambda(lambda)
            .solve(OPTIONS)
            .iterations();
    pixels[where] = 1e6;
    Result<Tensor> result =
        Denoise.totalVariation(image(pixels)).noise(noise).lambda(lambda).solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(Denoise.DEFAULT_TOLERANCE);
    assertThat(result.iterations()).isLessThan(4 * usual);
  }

  @Test
  void boundsFarWiderThanADimImageCostNoIterations() {
    Tensor psf = Psf.gaussian(1.5);
    Tensor blurred = Degrade.gaussianNoise(Degrade.blur(image(square(0, 1e-3)), psf), 3e-5, 1);
    Deblur problem = Deblur.totalVariation(blurred, psf);
    Result<Tensor> free = problem.solve(OPTIONS);
    Result<Tensor> bounded = problem.bounds(0, 1).solve(OPTIONS);
    assertThat(bounded.status()).isEqualTo(Status.CONVERGED);
    assertThat(bounded.iterations()).isLessThanOrEqualTo(free.iterations() + 40);
    assertThat(bounded.objective()).isCloseTo(free.objective(), withinPercentage(0.1));
    assertThat(bounded.warnings()).singleElement().asString().contains("bound is loose");
  }

  @Test
  void aSolveThatIsCancelledInItsSetUpReturnsTheImageAndSaysSo() {
    Tensor image = DenoiseContract.picture(1024, 1024, 1, 0.03);
    Result<Tensor> result =
        Deblur.totalVariation(image, Psf.gaussian(1))
            .lambda(0.01)
            .solve(OPTIONS.cancellation(() -> true));
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.history()).isEmpty();
    assertThat(result.solution().toDoubleArray()).isEqualTo(image.toDoubleArray());
    assertThat(result.warnings()).singleElement().asString().contains("set-up");
  }
}
