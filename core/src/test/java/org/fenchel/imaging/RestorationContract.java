package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What each restoration must do on every back end. The images are tiny, and the optima known. */
public abstract class RestorationContract {
  protected abstract Options options();

  private static Tensor image(int height, int width, DoubleBinaryOperator pixel) {
    return NdIndex.tabulate(Shape.of(height, width), at -> pixel.applyAsDouble(at[0], at[1]));
  }

  private static void assertOptimal(Result<Tensor> result, double optimum, double tolerance) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(optimum, withinPercentage(100 * tolerance));
    assertThat(result.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum * (1 + 1e-9));
  }

  @Test
  void anImpulseIsRemovedAtTheCostOfItsHeight() {
    Tensor speck = image(5, 6, (y, x) -> y == 2 && x == 3 ? 1 : 0.25);
    Result<Tensor> result = Denoise.totalVariation(speck).noise(Noise.IMPULSE).solve(options());
    assertOptimal(result, 0.75, 1e-4);
    assertThat(result.backend()).isEqualTo(options().backend());
  }

  @Test
  void aPoissonEdgeShrinksInProportionToEachSide() {
    // Each side of n pixels has n(1 − f/u) = ±λ.
    Result<Tensor> result =
        Denoise.totalVariation(image(1, 4, (y, x) -> x < 2 ? 1 : 9))
            .noise(Noise.POISSON)
            .lambda(0.5)
            .solve(options());
    double low = 1 / 0.75;
    double high = 9 / 1.25;
    assertOptimal(
        result,
        2 * (low - 1 - Math.log(low) + high - 9 + 9 * Math.log(9 / high)) + 0.5 * (high - low),
        1e-4);
  }

  @Test
  void boundsHoldAnEdgeExactly() {
    Denoise problem =
        Denoise.totalVariation(image(1, 4, (y, x) -> x < 2 ? -1 : 2)).lambda(0.5).bounds(0, 1);
    for (Denoise posed :
        List.of(
            problem,
            problem.using(new DualForwardBackward()),
            problem.using(new DualForwardBackward().accelerated()))) {
      Result<Tensor> result = posed.solve(options());
      assertOptimal(result, 2 + 0.5, 1e-4);
      assertThat(result.solution().toDoubleArray()).containsExactly(0, 0, 1, 1);
    }
  }

  @Test
  void anEdgeBetweenSlicesCostsLessTheFurtherApartTheyAre() {
    Denoise problem =
        Denoise.totalVariation(NdIndex.tabulate(Shape.of(2, 3, 4), at -> at[0])).lambda(0.4);
    // Each of 12 columns has two voxels that move w towards each other, for w = λ/spacing.
    assertOptimal(problem.sliceSpacing(2).solve(options()), 12 * (0.2 * 0.2 + 0.2 * 0.6), 1e-4);
    assertThat(problem.separateSlices().solve(options()).objective()).isZero();
  }

  @Test
  void inpaintingJoinsTwoSidesByTheLeastVariationAndKeepsThem() {
    Tensor holed = image(3, 7, (y, x) -> x < 2 ? 0.1 : x > 4 ? 0.7 : Double.NaN);
    Result<Tensor> result = Inpaint.of(holed, new boolean[21]).solve(options());
    assertOptimal(result, 3 * 0.6, 1e-3);
    assertThat(result.solution().toDoubleArray()).startsWith(0.1, 0.1).endsWith(0.7, 0.7);
  }

  @Test
  void aFewFourierCoefficientsAreRecoveredFromAQuarterOfThePixels() {
    Tensor waves =
        image(
            16,
            15,
            (y, x) ->
                0.5
                    + 0.2 * Math.cos(2 * Math.PI * (3 * y / 16 + x / 15))
                    + 0.1 * Math.sin(2 * Math.PI * 4 * x / 15));
    boolean[] missing = Degrade.missingPixels(waves.shape(), 0.25, 1);
    Result<Tensor> result =
        Inpaint.of(Degrade.erase(waves, missing, true), missing)
            .prior(Prior.FOURIER)
            .solve(options());
    assertOptimal(result, Math.sqrt(240) * (0.5 + 0.2 + 0.1), 1e-3);
    assertThat(ImageQuality.of(result.solution(), waves).nmse()).isLessThan(1e-6);
  }

  @Test
  void theWaveletPriorFillsAConstantImageWithThatConstant() {
    boolean[] missing = new boolean[64];
    missing[27] = true;
    Result<Tensor> result =
        Inpaint.of(image(8, 8, (y, x) -> 0.5), missing).prior(Prior.WAVELET).solve(options());
    assertOptimal(result, 4, 1e-3);
  }

  @ParameterizedTest
  @EnumSource(Boundary.class)
  void deblurringWithNoBlurIsDenoising(Boundary boundary) {
    Result<Tensor> result =
        Deblur.totalVariation(
                image(3, 7, (y, x) -> x < 3 ? 0 : 1), Tensor.wrap(new double[] {0, 2, 0}, 1, 3))
            .boundary(boundary)
            .lambda(0.3)
            .bounds(0, 1)
            .solve(options());
    assertOptimal(result, 3 * (0.3 - 0.045 * (1.0 / 3 + 1.0 / 4)), 1e-3);
  }

  @Test
  void aOneSidedBlurIsUndoneWithoutAShift() {
    Tensor sharp = image(4, 12, (y, x) -> x < 5 ? 0.2 : 0.8);
    Tensor psf = Tensor.wrap(new double[] {0, 0, 2, 1}, 1, 4);
    Tensor blurred = Degrade.blur(sharp, psf);
    assertThat(blurred.toDoubleArray()[5]).isCloseTo(0.6, within(1e-12));
    Result<Tensor> result = Deblur.totalVariation(blurred, psf).lambda(1e-3).solve(options());
    assertThat(result.solution().toDoubleArray())
        .containsExactly(sharp.toDoubleArray(), within(5e-3));
    assertThat(result.lowerBound()).isEmpty();
  }

  @Test
  void fullKspaceIsDenoisingOfTheImageWhereItWas() {
    Tensor edge = image(3, 7, (y, x) -> x < 3 ? 1 : 2);
    Result<Tensor> result =
        Mri.totalVariation(Degrade.kspace(edge), Degrade.kspaceSamples(edge.shape(), 1, 0))
            .lambda(0.3)
            .solve(options());
    assertThat(Mri.magnitude(result.solution()).toDoubleArray())
        .containsExactly(image(3, 7, (y, x) -> x < 3 ? 1.1 : 1.925).toDoubleArray(), within(2e-3));
  }
}
