package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.fenchel.program.Program;
import org.fenchel.program.internal.pdhg.PdhgContract;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(StandIn.class)
class CudaPdhgTest extends PdhgContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  @Override
  protected int seeds() {
    return 2;
  }

  /** Uploaded bytes, downloaded bytes and allocations of a solve. */
  private long[] costOf(Program program, int iterations) {
    long[] before = {StandIn.bytesUploaded(), StandIn.bytesDownloaded(), StandIn.allocations()};
    Options options = options().stopRule(history -> List.of()).maxIterations(iterations);
    assertThat(program.solve(method(), options).iterations()).isEqualTo(iterations);
    return new long[] {
      StandIn.bytesUploaded() - before[0],
      StandIn.bytesDownloaded() - before[1],
      StandIn.allocations() - before[2]
    };
  }

  /** All that three restarts and two checks download is less than one vector. */
  @Test
  void theLoopMovesOnlyScalars() {
    int size = 600;
    Program program = covering(size, 1);
    long[] brief = costOf(program, 10);
    long[] longer = costOf(program, 128);
    assertThat(longer[0]).as("bytes uploaded").isEqualTo(brief[0]);
    assertThat(longer[1] - brief[1]).as("bytes downloaded").isLessThan((long) size * Double.BYTES);
    assertThat(longer[2]).as("allocations").isEqualTo(brief[2]);
  }

  /** A restart comes at most every 32 iterations, so there is none in between. */
  @ParameterizedTest
  @CsvSource({"0, 3", "1, 4"})
  void anIterationIsThreeLaunchesOrWithQFour(double q, int launches) {
    Function<Options, Result<?>> solve = options -> covering(600, q).solve(method(), options);
    Cost steps = Cost.of(solve, 20).minus(Cost.of(solve, 10));
    assertThat(steps.launches()).isEqualTo(10L * launches);
    assertThat(steps.downloaded()).isZero();
  }
}
