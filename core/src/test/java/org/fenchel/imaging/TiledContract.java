package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.fenchel.function.Functions;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On every back end, small tiles give the objective and the bound of the solve in one piece. */
public abstract class TiledContract {
  @TempDir protected Path folder;

  protected abstract Options options();

  /** Blobs that straddle any seam, with noise. One slice gives a plain image. */
  static Tensor phantom(int depth, int height, int width) {
    Random random = new Random(3);
    return NdIndex.tabulate(
        Region.of(depth, height, width).shape(),
        at -> {
          double wave = Math.sin(at[0] / 5.0) + Math.cos(at[at.length - 1] / 7.0 + at[1] / 9.0);
          return (wave > 0.3 ? 0.75 : 0.35)
              + 0.08 * Math.max(-4, Math.min(4, random.nextGaussian()));
        });
  }

  /** Each solve's objective and bound must bracket the optimum that the other's do. */
  static void assertAgree(
      Result<Tiling> tiled, MemoryImage out, Result<Tensor> whole, double tolerance) {
    assertThat(tiled.status()).isEqualTo(Status.CONVERGED);
    assertThat(whole.status()).isEqualTo(Status.CONVERGED);
    assertThat(tiled.gap().orElseThrow()).isLessThanOrEqualTo(tolerance);
    assertThat(tiled.lowerBound().orElseThrow()).isLessThanOrEqualTo(whole.objective());
    assertThat(tiled.objective()).isGreaterThanOrEqualTo(whole.lowerBound().orElseThrow());
    assertThat(tiled.objective()).isCloseTo(whole.objective(), withinPercentage(100 * tolerance));
    assertThat(out.pixels().shape()).isEqualTo(whole.solution().shape());
  }

  private static double largestDifference(Tensor a, Tensor b) {
    Tensor difference = b.copy(Precision.F64);
    difference.combine(1, difference, -1, a);
    return difference.normInfinity();
  }

  private static double variation(Tensor image) {
    return Functions.l21(1)
        .composedWith(Operators.gradient(image.shape(), image.blocks().size()))
        .value(image);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 45, 52, 0.05, 12000",
    "1, 45, 52, 0.6, 12000",
    "15, 17, 16, 0.05, 45000",
    "15, 17, 16, 0.3, 45000"
  })
  void denoisingHasNoSeamsAtLightAndHeavyWeights(
      int depth, int height, int width, double lambda, long memory) throws IOException {
    Tensor image = phantom(depth, height, width);
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> tiled =
        TiledRestoration.denoise(new MemoryImage(image), problem -> problem.lambda(lambda))
            .memory(memory)
            .scratch(folder)
            .solve(out, options());
    Result<Tensor> whole = Denoise.totalVariation(image).lambda(lambda).solve(options());
    assertThat(tiled.solution().tiles()).isGreaterThanOrEqualTo(4);
    assertAgree(tiled, out, whole, 1e-4);
    assertThat(tiled.objective())
        .isCloseTo(
            out.pixels().squaredDistance(image) / 2 + lambda * variation(out.pixels()),
            withinPercentage(1e-9));
    // A seam would be a step of several grey levels.
    assertThat(largestDifference(out.pixels(), whole.solution())).isLessThan(1 / 255.0);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @EnumSource(Noise.class)
  void everyNoiseIsTiledInColourAndWithinBounds(Noise noise) throws IOException {
    Tensor grey = phantom(1, 26, 29);
    Tensor image = Tensor.ofBlocks(List.of(grey, ImagePlanes.map(grey, pixel -> pixel * pixel)));
    UnaryOperator<Denoise> settings =
        problem ->
            problem.noise(noise).bounds(0.25, 0.75).lambda(noise == Noise.IMPULSE ? 0.7 : 0.1);
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> tiled =
        TiledRestoration.denoise(new MemoryImage(image), settings)
            .memory(14_000)
            .scratch(folder)
            .solve(out, options());
    assertThat(tiled.solution().tiles()).isGreaterThanOrEqualTo(4);
    assertAgree(tiled, out, settings.apply(Denoise.totalVariation(image)).solve(options()), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void inpaintingFillsAHoleThatIsLargerThanATile(double lambda) throws IOException {
    Tensor image = phantom(1, 34, 37);
    boolean[] missing = Degrade.missingPixels(image.shape(), 0.7, 1);
    double[] marks = new double[missing.length];
    for (int i = 0; i < marks.length; i++) {
      missing[i] |= i / 37 < 17;
      marks[i] = missing[i] ? 1 : 0;
    }
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> tiled =
        TiledRestoration.inpaint(
                new MemoryImage(image),
                new MemoryImage(Tensor.wrap(marks, 34, 37)),
                problem -> problem.lambda(lambda))
            .memory(10_000)
            .scratch(folder)
            .solve(out, options());
    assertThat(tiled.solution().window().height()).isLessThanOrEqualTo(17);
    assertAgree(tiled, out, Inpaint.of(image, missing).lambda(lambda).solve(options()), 1e-3);
    if (lambda == 0) {
      assertThat(Degrade.erase(out.pixels(), missing, true).toDoubleArray())
          .isEqualTo(Degrade.erase(image, missing, true).toDoubleArray());
      assertThat(tiled.objective()).isCloseTo(variation(out.pixels()), withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 50, 58, 110000", "3, 24, 60, 260000"})
  void deblurringNearsTheWholeSolveAndSaysThatItHasNoProof(
      int depth, int height, int width, long memory) throws IOException {
    // Of even width and lopsided, so that any shift would show.
    Tensor psf = Tensor.wrap(new double[] {1, 2, 1, 0, 1, 4, 6, 1, 0, 1, 2, 1}, 3, 4);
    Tensor image = Degrade.gaussianNoise(Degrade.blur(phantom(depth, height, width), psf), 0.01, 1);
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> tiled =
        TiledRestoration.deblur(new MemoryImage(image), psf, problem -> problem.lambda(0.003))
            .memory(memory)
            .scratch(folder)
            .solve(out, options());
    Result<Tensor> whole = Deblur.totalVariation(image, psf).lambda(0.003).solve(options());
    assertThat(tiled.solution().tiles()).isGreaterThanOrEqualTo(2);
    assertThat(tiled.status()).isEqualTo(Status.CONVERGED);
    assertThat(tiled.lowerBound()).isEmpty();
    assertThat(tiled.warnings())
        .singleElement()
        .asString()
        .contains("Nothing is proved of the whole");
    assertThat(tiled.objective()).isCloseTo(whole.objective(), withinPercentage(0.05));
    assertThat(Math.sqrt(out.pixels().squaredDistance(whole.solution()) / (double) image.size()))
        .isLessThan(1e-3);
  }
}
