package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What denoising must do on every back end. The optima are known in closed form. */
public abstract class DenoiseContract {
  protected abstract Options options();

  /** A bright square on a dark ground, with noise. */
  public static Tensor picture(int height, int width, int channels, double noise) {
    Random random = new Random(5);
    List<Tensor> planes = new ArrayList<>();
    for (int channel = 0; channel < channels; channel++) {
      double[] pixels = new double[height * width];
      for (int i = 0; i < pixels.length; i++) {
        boolean inside = i / width > height / 3 && i % width > width / (channel + 2);
        pixels[i] = (inside ? 0.8 : 0.2) + noise * random.nextGaussian();
      }
      planes.add(Tensor.wrap(pixels, height, width));
    }
    return Tensor.ofBlocks(planes);
  }

  /** Four dark columns and six bright ones, in five rows. */
  private static Tensor step(double height) {
    return Tensor.wrap(
        IntStream.range(0, 50).mapToDouble(i -> i % 10 < 4 ? 0 : height).toArray(), 5, 10);
  }

  @ParameterizedTest
  @EnumSource(TvNorm.class)
  void anEdgeLosesLambdaOverEachSidesWidth(TvNorm norm) {
    Result<Tensor> result =
        Denoise.totalVariation(step(1)).lambda(0.6).norm(norm).solve(options().tolerance(1e-9));
    double optimum = 5 * (0.6 - 0.18 * (1.0 / 4 + 1.0 / 6));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    // The fused sweep has nothing for BLAS to do.
    Backend asked = options().backend();
    assertThat(result.backend()).isEqualTo(asked == Backend.BLAS ? Backend.SIMD : asked);
    assertThat(optimum)
        .isBetween(result.lowerBound().orElseThrow() - 1e-14, result.objective() + 1e-14);
    assertThat(result.solution().slice(2, 3).toDoubleArray())
        .containsExactly(
            new double[] {0.15, 0.15, 0.15, 0.15, 0.9, 0.9, 0.9, 0.9, 0.9, 0.9}, within(1e-4));
  }

  @Test
  void channelsShareOneNormUnlessSeparated() {
    Denoise problem =
        Denoise.totalVariation(Tensor.ofBlocks(List.of(step(3), step(4), step(0)))).lambda(0.6);
    double shrinkage = 0.18 * (1.0 / 4 + 1.0 / 6);
    assertThat(problem.solve(options().tolerance(1e-7)).objective())
        .isCloseTo(5 * (0.6 * 5 - shrinkage), within(1e-5));
    assertThat(problem.separateChannels().solve(options().tolerance(1e-7)).objective())
        .isCloseTo(5 * (0.6 * 7 - 2 * shrinkage), within(1e-5));
  }

  @Test
  void everyCheckBracketsTheOptimum() {
    Denoise problem = Denoise.totalVariation(picture(24, 31, 1, 0.1)).lambda(0.1);
    Result<Tensor> tight = problem.solve(options().tolerance(1e-8));
    Result<Tensor> rough = problem.solve(options());
    assertThat(tight.precision()).isEqualTo(Precision.F64);
    assertThat(rough.precision()).isEqualTo(Precision.F32);
    assertThat(rough.iterations()).isLessThanOrEqualTo(300);
    assertThat(rough.history())
        .allSatisfy(
            check -> {
              assertThat(check.lowerBound().orElseThrow()).isLessThanOrEqualTo(tight.objective());
              assertThat(check.objective())
                  .isGreaterThanOrEqualTo(tight.lowerBound().orElseThrow());
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-100, 0x1p-20, 0x1p16, 0x1p90})
  void rescalingDataAndWeightTogetherChangesNothing(double scale) {
    Tensor image = picture(24, 31, 1, 0.1);
    Result<Tensor> plain = Denoise.totalVariation(image).solve(options());
    image.scale(scale, image);
    Result<Tensor> scaled = Denoise.totalVariation(image).solve(options());
    assertThat(scaled.iterations()).isEqualTo(plain.iterations());
    assertThat(scaled.objective() / scale / scale)
        .isCloseTo(plain.objective(), withinPercentage(1e-3));
  }

  @Test
  void singlePrecisionSaysStalledOrHandsOver() {
    Denoise problem = Denoise.totalVariation(picture(12, 17, 1, 0.1)).lambda(0.1);
    Result<Tensor> stalled = problem.solve(options().precision(Precision.F32).tolerance(1e-11));
    assertThat(stalled.status()).isEqualTo(Status.STALLED);
    assertThat(stalled.gap().orElseThrow()).isBetween(1e-11, 1e-4);
    // A stop rule hides the tolerance, so the solve starts in f32.
    Result<Tensor> continued = problem.solve(options().stopRule(StopRule.gap(1e-8)));
    assertThat(continued.status()).isEqualTo(Status.CONVERGED);
    assertThat(continued.precision()).isEqualTo(Precision.F64);
  }

  @Test
  void faintDetailOnALargeOffsetSurvives() {
    Tensor image = picture(12, 17, 1, 0.1);
    double objective = Denoise.totalVariation(image).lambda(0.1).solve(options()).objective();
    Tensor raised =
        Tensor.wrap(Arrays.stream(image.toDoubleArray()).map(v -> v + 1e6).toArray(), 12, 17);
    Result<Tensor> result = Denoise.totalVariation(raised).lambda(0.1).solve(options());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(objective, withinPercentage(0.02));
  }

  @Test
  void degenerateProblemsAreSolved() {
    Tensor image = picture(7, 9, 3, 0.1);
    assertThat(Denoise.totalVariation(image).lambda(0).solve(options()).solution().toDoubleArray())
        .isEqualTo(image.toDoubleArray());
    Tensor constant = Tensor.wrap(DoubleStream.generate(() -> 0.3).limit(120).toArray(), 10, 12);
    for (Tensor odd :
        List.of(
            picture(1, 1, 1, 0.1),
            picture(1, 40, 1, 0.1),
            picture(40, 1, 3, 0.1),
            constant,
            image)) {
      assertThat(Denoise.totalVariation(odd).solve(options()).status()).isEqualTo(Status.CONVERGED);
      for (double lambda : new double[] {1e-10, 0.1, 50}) {
        assertThat(Denoise.totalVariation(odd).lambda(lambda).solve(options()).status())
            .as("%s at %s", odd, lambda)
            .isEqualTo(Status.CONVERGED);
      }
    }
  }

  @Test
  void badInputIsRefused() {
    Tensor image = Tensor.wrap(new float[] {0, 1, 2, Float.NaN, 4, 5}, 2, 3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Denoise.totalVariation(image).lambda(1).solve(options()))
        .withMessageContaining("row 1, column 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Denoise.totalVariation(image).lambda(-1))
        .withMessageContaining("zero or more");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Denoise.totalVariation(Tensor.wrap(new float[12], 1, 2, 2, 3)))
        .withMessageContaining("ofBlocks");
  }
}
