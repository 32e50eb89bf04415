package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.kernel.DeviceException;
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

  @Test
  void theLoopMovesOnlyScalarsAndLaunchesOnceAnIteration() {
    Denoise problem = Denoise.totalVariation(picture(70, 90, 3, 0.1)).lambda(0.3);
    Cost brief = Cost.of(problem::solve, 40);
    Cost more = Cost.of(problem::solve, 140).minus(brief);

    assertThat(brief.uploaded()).isGreaterThanOrEqualTo(70 * 90 * 3 * Float.BYTES);
    assertThat(more.uploaded()).as("bytes uploaded").isZero();
    assertThat(more.downloaded())
        .as("bytes downloaded")
        .isEqualTo(more.checks() * 4 * Double.BYTES);
    assertThat(more.allocations()).as("allocations").isZero();
    assertThat(more.launches()).as("launches").isEqualTo(100 + 2 * more.checks());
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
