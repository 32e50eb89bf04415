package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.simd.internal.loop.Warmup;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("native-width")
class SimdDenoiseTest extends DenoiseContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }

  @Test
  void anyNumberOfThreadsAndConcurrentSolvesGiveTheSameBits() {
    Denoise problem = Denoise.totalVariation(picture(211, 173, 3, 0.1));
    Result<Tensor> alone = problem.solve(options().threads(1));
    assertThat(
            IntStream.of(2, 3, 7)
                .parallel()
                .mapToObj(threads -> problem.solve(options().threads(threads))))
        .allSatisfy(
            result -> {
              assertThat(result.solution().toFloatArray())
                  .isEqualTo(alone.solution().toFloatArray());
              assertThat(result.lowerBound()).isEqualTo(alone.lowerBound());
              assertThat(result.objective()).isEqualTo(alone.objective());
            });
  }

  @Test
  void aSolveHoldsSixteenBytesAPixelHoweverLongItRuns() {
    Denoise problem = Denoise.totalVariation(picture(1000, 500, 1, 0.1)).lambda(0.1);
    Options options = options().threads(1).precision(Precision.F32);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Warmup.setMode(Warmup.Mode.PLAIN);
    try {
      problem.solve(options.maxIterations(1));
      long before = threads.getCurrentThreadAllocatedBytes();
      assertThat(problem.solve(options.maxIterations(60)).iterations()).isEqualTo(60);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(17 * 500_000L);
    } finally {
      Warmup.setMode(Warmup.Mode.ADAPTIVE);
    }
  }
}
