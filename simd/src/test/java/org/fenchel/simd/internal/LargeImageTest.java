package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Degrade;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.imaging.Inpaint;
import org.fenchel.imaging.Noise;
import org.fenchel.imaging.Prior;
import org.fenchel.imaging.Psf;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.simd.internal.loop.Warmup;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Images large enough for shared arrays, projected distances and several waves of bands. */
@Tag("native-width")
class LargeImageTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Tensor IMAGE =
      ImagePlanes.map(DenoiseContract.picture(1024, 1024, 1, 0.03), Math::abs);

  /** Wide loops box their vectors until they are compiled. */
  @BeforeEach
  void usePlainLoops() {
    Warmup.setMode(Warmup.Mode.PLAIN);
  }

  @AfterEach
  void restore() {
    Warmup.setMode(Warmup.Mode.ADAPTIVE);
  }

  /** Returns what a short solve allocates, its result included. The data is extra. */
  private static double bytesPerPixel(Restoration<?> problem) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    problem.solve(
        Options.defaults().backend(Backend.SIMD).threads(1).maxIterations(2).checkEvery(1));
    return (double) (THREADS.getCurrentThreadAllocatedBytes() - before) / IMAGE.size();
  }

  /** Copies of the image and its dual field in {@code f64} would add 24 bytes to each. */
  @Test
  void noSolveKeepsDoubleCopiesOfItsState() {
    boolean[] missing = Degrade.missingPixels(IMAGE.shape(), 0.5, 1);
    assertThat(bytesPerPixel(Denoise.totalVariation(IMAGE).noise(Noise.POISSON).lambda(0.1)))
        .isLessThan(26);
    assertThat(bytesPerPixel(Inpaint.of(IMAGE, missing))).isLessThan(33);
    assertThat(bytesPerPixel(Inpaint.of(IMAGE, missing).prior(Prior.FOURIER))).isLessThan(55);
    assertThat(bytesPerPixel(Deblur.totalVariation(IMAGE, Psf.disk(3)).lambda(0.01).bounds(0, 1)))
        .isLessThan(68);
  }

  @Test
  void theBitsDoNotDependOnWhichThreadTakesABand() {
    Denoise problem = Denoise.totalVariation(IMAGE).noise(Noise.IMPULSE);
    Options options = Options.defaults().backend(Backend.SIMD).maxIterations(14);
    Tensor alone = problem.solve(options.threads(1)).solution();
    assertThat(problem.solve(options.threads(3)).solution().squaredDistance(alone)).isZero();
  }
}
