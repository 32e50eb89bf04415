package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.function.Functions;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.Solution;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceRestorationTest extends RestorationContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  private List<Restoration<?>> problems(Tensor image) {
    boolean[] missing = Degrade.missingPixels(image.shape(), 0.6, 1);
    List<Restoration<?>> all = new ArrayList<>();
    for (Noise noise : Noise.values()) {
      all.add(Denoise.totalVariation(image).noise(noise));
      all.add(Denoise.totalVariation(image).noise(noise).lambda(0));
    }
    for (Prior prior : Prior.values()) {
      all.add(Inpaint.of(image, missing).prior(prior));
      all.add(Inpaint.of(image, missing).prior(prior).lambda(0.01));
    }
    for (Boundary boundary : Boundary.values()) {
      all.add(Deblur.totalVariation(image, Psf.gaussian(0.7)).boundary(boundary));
    }
    all.add(Mri.totalVariation(Degrade.kspace(image.blocks().get(0))));
    return all;
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "1, 13, 1", "7, 1, 3", "11, 5, 3"})
  void everyProblemSolvesAtAwkwardSizesAndLeavesAConstantAlone(
      int height, int width, int channels) {
    Tensor picture = DenoiseContract.picture(height, width, channels, 0.03);
    for (Restoration<?> problem : problems(picture)) {
      Result<Tensor> result = problem.solve(options());
      assertThat(result.status()).as("%s: %s", problem, result).isEqualTo(Status.CONVERGED);
      assertThat(result.solution().shape()).isEqualTo(picture.shape());
    }
    picture.fill(0.5);
    for (Restoration<?> problem : problems(picture)) {
      Result<Tensor> result = problem.solve(options());
      assertThat(result.status()).as("%s: %s", problem, result).isEqualTo(Status.CONVERGED);
      if (problem instanceof Denoise || problem instanceof Deblur) {
        assertThat(result.solution().squaredDistance(picture.copy(result.solution().precision())))
            .isLessThan(1e-10);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1 / 16.0, 4096})
  void theAutomaticWeightsFollowTheUnitsOfThePixels(double unit) {
    Tensor blurred =
        Degrade.gaussianNoise(
            Degrade.blur(DenoiseContract.picture(24, 24, 1, 0), Psf.disk(2)), 0.01, 1);
    Tensor scaled = ImagePlanes.map(blurred, pixel -> unit * pixel);
    List<Restoration<?>> plain = problems(blurred);
    List<Restoration<?>> rescaled = problems(scaled);
    for (int i = 0; i < plain.size(); i++) {
      if (plain.get(i).settings.lambda().isEmpty()) {
        Result<Tensor> expected = plain.get(i).solve(options());
        Result<Tensor> result = rescaled.get(i).solve(options());
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.objective() / expected.objective())
            .as("problem %d", i)
            .satisfiesAnyOf(
                ratio -> assertThat(ratio).isCloseTo(unit, withinPercentage(0.5)),
                ratio -> assertThat(ratio).isCloseTo(unit * unit, withinPercentage(0.5)));
      }
    }
  }

  @Test
  void aSolveThatStallsInSinglePrecisionGoesOnInDouble() {
    Problem lasso =
        Problem.minimize(Functions.squaredDistance(Tensor.wrap(new double[] {0.1, 3.3})))
            .plus(Functions.l1(0.7));
    Solution solution =
        lasso.singlePrecisionFirst().solve(options().stopRule(StopRule.residual(1e-12)));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.precision()).isEqualTo(Precision.F64);
    assertThat(lasso.singlePrecisionFirst().solve(options()).precision()).isEqualTo(Precision.F32);
  }

  @Test
  void anObserverSeesEveryCheckAndLastTheSolution() {
    for (Restoration<?> problem : problems(DenoiseContract.picture(6, 7, 1, 0.03))) {
      List<double[]> seen = new ArrayList<>();
      Result<Tensor> result =
          problem
              .observedBy((image, iteration) -> seen.add(image.toDoubleArray()))
              .solve(options());
      assertThat(seen).hasSameSizeAs(result.history());
      assertThat(seen.get(seen.size() - 1)).containsExactly(result.solution().toDoubleArray());
    }
  }

  @Test
  void namedBlursHaveTheirShapes() {
    assertThat(Psf.motion(3, 0).toDoubleArray())
        .containsExactly(new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0}, within(1e-15));
    assertThat(Psf.motion(5, 90).shape()).isEqualTo(Shape.of(5, 1));
    double[] rising = Psf.motion(3, 45).toDoubleArray();
    assertThat(rising[2]).as("top right").isGreaterThan(rising[0]);
    assertThat(Psf.disk(6).normInfinity()).isCloseTo(1 / (36 * Math.PI), withinPercentage(0.2));
    assertThat(Psf.gaussian(2).normInfinity()).isCloseTo(1 / (8 * Math.PI), withinPercentage(0.01));
  }

  @Test
  void damageHasTheStatisticsAskedForAndRepeats() {
    Tensor grey = NdIndex.tabulate(Shape.of(200, 200), at -> 0.4);
    assertThat(Degrade.gaussianNoise(grey, 0.1, 1).squaredDistance(grey) / 4e4)
        .isCloseTo(0.01, withinPercentage(3));
    for (double photons : new double[] {5, 5000}) {
      assertThat(Degrade.poissonNoise(grey, photons, 1).squaredDistance(grey) / 4e4)
          .isCloseTo(0.4 / photons, withinPercentage(3));
    }
    assertThat(Degrade.impulseNoise(grey, 0.2, 1).squaredDistance(grey) / 4e4)
        .isCloseTo(0.2 * 0.26, withinPercentage(4));
    boolean[] missing = Degrade.missingPixels(grey.shape(), 0.25, 1);
    assertThat(Degrade.erase(grey, missing, true).sum()).isCloseTo(4000, within(1e-6));
    assertThat(missing)
        .isEqualTo(Degrade.missingPixels(grey.shape(), 0.25, 1))
        .isNotEqualTo(Degrade.missingPixels(grey.shape(), 0.25, 2));
  }
}
