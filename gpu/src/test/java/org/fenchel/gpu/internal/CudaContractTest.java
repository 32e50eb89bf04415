package org.fenchel.gpu.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.contract.FusedTvContract;
import org.fenchel.kernel.contract.KernelContract;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.extension.ExtendWith;

/** The contract, through JCuda. Every order of threads must give the same bits. */
@ExtendWith(StandIn.class)
class CudaContractTest implements KernelContract, FusedTvContract {
  @Override
  public Workspace open(int threads) {
    StandIn.setOrder((threads - 1) % StandIn.ORDERS);
    return Router.open(Backend.CUDA, threads);
  }
}
