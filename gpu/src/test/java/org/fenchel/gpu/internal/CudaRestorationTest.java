package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Function;
import org.fenchel.imaging.Boundary;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Degrade;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Inpaint;
import org.fenchel.imaging.Mri;
import org.fenchel.imaging.Noise;
import org.fenchel.imaging.RestorationContract;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaRestorationTest extends RestorationContract {
  private static final int SIDE = 64;

  private final Tensor image =
      Tensor.wrap(new Random(1).doubles(SIDE * SIDE).toArray(), SIDE, SIDE);

  @Override
  protected Options options() {
    return StandIn.options();
  }

  @Test
  void deblurringLaunchesLittleBesideItsTransforms() {
    Tensor psf = Tensor.wrap(new double[] {1, 2, 1, 2, 4, 2, 1, 2, 1}, 3, 3);
    Deblur problem = Deblur.totalVariation(image, psf).lambda(0.1);

    assertLean(problem.boundary(Boundary.PERIODIC)::solve, 14);
    assertLean(problem.bounds(0, 1)::solve, 18);
  }

  @Test
  void mriLaunchesLittleBesideItsTransforms() {
    Mri problem =
        Mri.totalVariation(Degrade.kspace(image), Degrade.kspaceSamples(image.shape(), 0.5, 0));

    assertLean(problem.lambda(0.1)::solve, 10);
  }

  @Test
  void poissonDenoisingAndInpaintingLaunchOnceAnIteration() {
    assertLean(Denoise.totalVariation(image).noise(Noise.POISSON).lambda(0.3)::solve, 1);
    assertLean(Inpaint.of(image, Degrade.missingPixels(image.shape(), 0.5, 1))::solve, 1);
  }

  /** An iteration transfers nothing, and checks and changes of step download only scalars. */
  private static void assertLean(Function<Options, Result<?>> solve, int launches) {
    Cost brief = Cost.of(solve, 4);
    Cost steps = Cost.of(solve, 8).minus(brief);
    Cost checked = Cost.of(solve, 32).minus(brief);

    assertThat(steps.launches()).as("launches").isLessThanOrEqualTo(4L * launches);
    assertThat(steps.downloaded()).as("bytes downloaded by iterations").isZero();
    assertThat(checked.checks()).isPositive();
    assertThat(checked.downloaded()).as("bytes downloaded").isLessThan(64L * Double.BYTES);
    assertThat(checked.uploaded()).as("bytes uploaded").isZero();
    assertThat(checked.allocations()).as("allocations").isZero();
  }
}
