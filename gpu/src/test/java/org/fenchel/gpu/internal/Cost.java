package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.KernelLaunch;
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

  /** Returns the bytes that move, either way, between each launch of a kernel and the next. */
  static List<Long> transfersBetween(String kernel, Runnable solve) {
    List<Long> totals = new ArrayList<>();
    observe(
        launch -> {
          if (launch.kernel().equals(kernel)) {
            totals.add(StandIn.bytesUploaded() + StandIn.bytesDownloaded());
          }
        },
        solve);
    return IntStream.range(1, totals.size())
        .mapToObj(k -> totals.get(k) - totals.get(k - 1))
        .toList();
  }

  static void observe(Consumer<KernelLaunch> observer, Runnable work) {
    BackendProvider cuda = Router.installed().provider(Backend.CUDA);
    cuda.observe(observer);
    try {
      work.run();
    } finally {
      cuda.observe(null);
    }
  }
}
