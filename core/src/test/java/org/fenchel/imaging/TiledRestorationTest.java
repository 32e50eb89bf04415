package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.imaging.internal.tile.TileSettings;
import org.fenchel.imaging.internal.tile.TvTiles;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;

/** Small tiles give what the solve in one piece gives. */
class TiledRestorationTest extends TiledContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  @Test
  void independentSlicesAreStreamedOneByOneWithNoScratchFile() throws IOException {
    Tensor volume = phantom(5, 14, 17);
    UnaryOperator<Denoise> settings = problem -> problem.separateSlices().lambda(0.1);
    MemoryImage out = MemoryImage.like(volume);
    Result<Tiling> result =
        TiledRestoration.denoise(new MemoryImage(volume), settings)
            .memory(10_000)
            .scratch(folder.resolve("absent"))
            .solve(out, options());
    assertThat(result.solution().tiles()).isEqualTo(5);
    assertThat(result.solution().scratchBytes()).isZero();
    assertAgree(result, out, settings.apply(Denoise.totalVariation(volume)).solve(options()), 1e-4);
  }

  @Test
  void slicesThatDoNotFitAreTiledInTurn() throws IOException {
    Tensor volume = phantom(2, 30, 33);
    UnaryOperator<Denoise> settings = problem -> problem.separateSlices().lambda(0.1);
    MemoryImage out = MemoryImage.like(volume);
    Result<Tiling> result =
        TiledRestoration.denoise(new MemoryImage(volume), settings)
            .memory(10_000)
            .scratch(folder)
            .solve(out, options());
    assertThat(result.solution().tiles()).isGreaterThan(2);
    assertAgree(result, out, settings.apply(Denoise.totalVariation(volume)).solve(options()), 1e-4);
  }

  @Test
  void theWeightIsChosenOnceAndAsForTheWholeImage() throws IOException {
    Tensor image = phantom(1, 150, 140);
    Tiling plan =
        TiledRestoration.denoise(new MemoryImage(image), problem -> problem)
            .memory(50_000)
            .plan(options());
    assertThat(plan.tiles()).isGreaterThan(8);
    assertThat(plan.lambda()).isEqualTo(Denoise.totalVariation(image).chooseLambda(options()));
    assertThat(plan.scratchBytes()).isEqualTo(150 * 140 * 3 * 4);
  }

  @Test
  void aStallInSinglePrecisionGoesOnInDouble() throws IOException {
    Tensor image = phantom(1, 20, 22);
    Options tight = options().stopRule(StopRule.gap(1e-8));
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> result =
        TiledRestoration.denoise(new MemoryImage(image), problem -> problem.lambda(0.05))
            .memory(7000)
            .scratch(folder)
            .solve(out, tight);
    assertThat(result.solution().tiles()).isGreaterThan(1);
    assertThat(result.precision()).isEqualTo(Precision.F64);
    assertAgree(result, out, Denoise.totalVariation(image).lambda(0.05).solve(tight), 1e-8);
  }

  @Test
  void aCancelledJobStillWritesEveryPixelAndLeavesNoFile() throws IOException {
    Tensor image = phantom(1, 40, 41);
    MemoryImage out = MemoryImage.like(image);
    Result<Tiling> result =
        TiledRestoration.denoise(new MemoryImage(image), problem -> problem.lambda(0.1))
            .memory(10_000)
            .scratch(folder)
            .solve(out, options().cancellation(() -> true));
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(out.pixels().toDoubleArray()).containsExactly(image.toDoubleArray(), within(1e-7));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theIterationLimitIsThatOfEachPixel() throws IOException {
    Tensor image = phantom(1, 40, 41);
    Result<Tiling> result =
        TiledRestoration.denoise(new MemoryImage(image), problem -> problem.lambda(0.3))
            .memory(10_000)
            .scratch(folder)
            .solve(MemoryImage.like(image), options().maxIterations(7));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.iterations()).isEqualTo(7);
    assertThat(result.gap().orElseThrow()).isGreaterThan(1e-4);
  }

  @Test
  void progressGoesThroughTheStagesAndEndsEach() throws IOException {
    Tensor image = phantom(1, 40, 41);
    Map<TileStage, List<Double>> shares = new LinkedHashMap<>();
    TiledRestoration.denoise(new MemoryImage(image), problem -> problem.lambda(0.4))
        .memory(10_000)
        .scratch(folder)
        .reportingTo(
            (stage, share) -> shares.computeIfAbsent(stage, unused -> new ArrayList<>()).add(share))
        .solve(MemoryImage.like(image), options());
    assertThat(shares.keySet()).containsExactly(TileStage.values());
    shares.remove(TileStage.SEAMS);
    assertThat(shares.values()).allSatisfy(stage -> assertThat(stage).isSorted().endsWith(1.0));
  }

  @Test
  void aDiskTooSmallForTheScratchFileIsFoundBeforeAnyTile() {
    // A petabyte of state
    assertThatThrownBy(
            () ->
                new TvTiles(
                        PixelFit.PLAIN,
                        new PixelBounds(0, 1),
                        0.1,
                        RestorationSettings.DEFAULT.variation(),
                        1e-4)
                    .solveInTiles(
                        new Unread(Region.of(40_000, 40_000, 40_000)),
                        Precision.F32,
                        new TileSettings(1 << 30, folder, (stage, share) -> {}),
                        options(),
                        (region, pixels) -> {}))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("too full");
    assertThat(folder).isEmptyDirectory();
  }

  private record Unread(Region extent) implements PixelSource {
    @Override
    public int channels() {
      return 1;
    }

    @Override
    public Precision precision() {
      return Precision.F64;
    }

    @Override
    public void read(Region region, Tensor into) {
      throw new AssertionError("read " + region);
    }
  }

  @Test
  void whatCannotBeTiledIsRefusedWithTheCause() {
    Tensor image = phantom(1, 40, 41);
    PixelSource source = new MemoryImage(image);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> TiledRestoration.denoise(source, problem -> problem).memory(500).plan(options()))
        .withMessageContaining("too small for a tile");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                TiledRestoration.deblur(
                        source, Psf.disk(2), problem -> problem.boundary(Boundary.PERIODIC))
                    .memory(30_000)
                    .plan(options()))
        .withMessageContaining("periodic");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                TiledRestoration.inpaint(source, null, problem -> problem.prior(Prior.FOURIER))
                    .plan(options()))
        .withMessageContaining("Only total variation");
    Dense.of(image).set(41 * 30 + 7, Double.NaN);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                TiledRestoration.denoise(source, problem -> problem).memory(10_000).plan(options()))
        .withMessageContaining("row 30, column 7 is NaN");
  }
}
