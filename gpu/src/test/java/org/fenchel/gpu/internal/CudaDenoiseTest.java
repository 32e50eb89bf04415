package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(StandIn.class)
class CudaDenoiseTest extends DenoiseContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  /** Uploaded bytes, downloaded bytes, allocations, launches and checks of a solve. */
  private long[] costOf(int iterations) {
    Denoise problem = Denoise.totalVariation(picture(70, 90, 3, 0.1)).lambda(0.3);
    long[] before = {
      StandIn.bytesUploaded(), StandIn.bytesDownloaded(), StandIn.allocations(), StandIn.launches()
    };
    Result<Tensor> result =
        problem.solve(options().precision(Precision.F32).tolerance(0).maxIterations(iterations));
    assertThat(result.iterations()).isEqualTo(iterations);
    return new long[] {
      StandIn.bytesUploaded() - before[0],
      StandIn.bytesDownloaded() - before[1],
      StandIn.allocations() - before[2],
      StandIn.launches() - before[3],
      result.history().size()
    };
  }

  @Test
  void theLoopMovesOnlyScalarsAndLaunchesOnceAnIteration() {
    long[] brief = costOf(40);
    long[] longer = costOf(140);
    long checks = longer[4] - brief[4];
    assertThat(brief[0]).isGreaterThanOrEqualTo(70 * 90 * 3 * Float.BYTES);
    assertThat(longer[0]).as("bytes uploaded").isEqualTo(brief[0]);
    assertThat(longer[1] - brief[1]).as("bytes downloaded").isEqualTo(checks * 4 * Double.BYTES);
    assertThat(longer[2]).as("allocations").isEqualTo(brief[2]);
    assertThat(longer[3] - brief[3]).as("launches").isEqualTo(100 + 2 * checks);
  }

  @Test
  void concurrentSolvesGiveTheSameBits() {
    Denoise problem = Denoise.totalVariation(picture(41, 73, 3, 0.1));
    Result<Tensor> alone = problem.solve(options());
    List<CompletableFuture<Result<Tensor>>> solves =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> problem.solve(options()), task -> new Thread(task).start()))
            .toList();
    for (CompletableFuture<Result<Tensor>> solve : solves) {
      assertThat(solve.join().solution().toFloatArray()).isEqualTo(alone.solution().toFloatArray());
      assertThat(solve.join().lowerBound()).isEqualTo(alone.lowerBound());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 100_000, 150_000})
  void runningOutOfMemoryAnywhereIsReportedAndLeavesNothing(int bytes) {
    StandIn.setMemory(0, bytes);
    StandIn.setMemory(1, bytes);
    assertThatExceptionOfType(DeviceException.class)
        .isThrownBy(() -> Denoise.totalVariation(picture(70, 90, 1, 0.1)).solve(options()))
        .matches(DeviceException::isOutOfMemory);
  }
}
