package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.fenchel.solver.Method;
import org.fenchel.solver.MethodContract;
import org.fenchel.solver.Options;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaMethodTest extends MethodContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  /** Uploaded bytes, downloaded bytes and allocations of a solve with three checks. */
  private long[] costOf(Method method, int iterations) {
    long[] before = {StandIn.bytesUploaded(), StandIn.bytesDownloaded(), StandIn.allocations()};
    Options options =
        options()
            .stopRule(history -> List.of())
            .checkEvery(iterations / 2)
            .maxIterations(iterations);
    assertThat(lasso().using(method).solve(options).iterations()).isEqualTo(iterations);
    return new long[] {
      StandIn.bytesUploaded() - before[0],
      StandIn.bytesDownloaded() - before[1],
      StandIn.allocations() - before[2]
    };
  }

  @Test
  void theLoopMovesOnlyScalars() {
    for (Method method : List.of(new Fista(), new ChambollePock(), new CondatVu())) {
      long[] brief = costOf(method, 20);
      long[] longer = costOf(method, 60);
      assertThat(longer[0]).as("bytes uploaded by %s", method).isEqualTo(brief[0]);
      // FISTA reads one value, and three distances to test for a restart. A vector is 12 numbers.
      assertThat(longer[1] - brief[1])
          .as("bytes downloaded by %s", method)
          .isLessThanOrEqualTo(40 * 4 * Double.BYTES);
      assertThat(longer[2]).as("allocations of %s", method).isEqualTo(brief[2]);
    }
  }
}
