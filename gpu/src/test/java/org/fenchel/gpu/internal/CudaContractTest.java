package org.fenchel.gpu.internal;

import java.util.List;
import java.util.stream.Stream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.contract.FusedTvContract;
import org.fenchel.kernel.contract.KernelContract;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The contract, through JCuda. Every order of threads must give the same bits. */
@ExtendWith(StandIn.class)
class CudaContractTest implements KernelContract, FusedTvContract {
  @Override
  public Workspace open(int threads) {
    StandIn.setOrder((threads - 1) % StandIn.ORDERS);
    return Router.open(Backend.CUDA, threads);
  }

  /** Each channel's exact data has its own precision, whatever that of the iterates. */
  @Test
  void sumsReadDataOfEitherPrecision() {
    PixelFit fit = PixelFit.of(PixelLoss.ABSOLUTE).between(-1, 1);
    check(
        "mixed precisions",
        64,
        arena -> {
          List<Dense> data =
              Stream.of(Precision.values())
                  .map(precision -> arena.of(arena.values(35), precision, 5, 7))
                  .toList();
          List<Dense> image = Dense.blocksOf(arena.blocks(2, 5, 7));
          List<Dense> field = Stream.generate(() -> arena.filled(0, 5, 7)).limit(4).toList();
          ImageKernels kernels = arena.workspace().kernels().images(arena.precision());
          for (Dense f : data) {
            arena.expect(kernels.value(fit, f, image.get(0)));
            arena.expect(kernels.conjugate(fit, f, 0.5, image.get(0)));
          }
          TvArrays arrays = new TvArrays(fit, data, image, image, field, 4, 1, 1);
          arena.expect(kernels.meter(arrays, TvMeter.Margins.NONE).sums(fit, 1).fit());
        });
  }
}
