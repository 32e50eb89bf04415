package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/** What a solve asks of the stand-in driver. Transfers are in bytes. */
record Cost(long uploaded, long downloaded, long allocations, long launches, long checks) {
  /** Runs exactly so many iterations in {@code f32}. */
  static Cost of(Function<Options, Result<?>> solve, int iterations) {
    Cost before = soFar(0);
    Result<?> result =
        solve.apply(
            StandIn.options().precision(Precision.F32).tolerance(0).maxIterations(iterations));
    assertThat(result.iterations()).isEqualTo(iterations);
    return soFar(result.history().size()).minus(before);
  }

  private static Cost soFar(int checks) {
    return new Cost(
        StandIn.bytesUploaded(),
        StandIn.bytesDownloaded(),
        StandIn.allocations(),
        StandIn.launches(),
        checks);
  }

  Cost minus(Cost other) {
    return new Cost(
        uploaded - other.uploaded,
        downloaded - other.downloaded,
        allocations - other.allocations,
        launches - other.launches,
        checks - other.checks);
  }
}
