package org.fenchel.simd.internal;

import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.contract.FusedTvContract;
import org.fenchel.kernel.contract.KernelContract;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.simd.internal.loop.Warmup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The contract, on the wide loops. Plain loops and more threads must give the same bits. */
class SimdContractTest implements KernelContract, FusedTvContract {
  @BeforeEach
  void useWideLoops() {
    Warmup.setMode(Warmup.Mode.WIDE);
  }

  @AfterEach
  void restore() {
    Warmup.setMode(Warmup.Mode.ADAPTIVE);
  }

  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.SIMD, threads);
  }

  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    List<double[]> wide = runOnThreads.apply(2);
    Warmup.setMode(Warmup.Mode.PLAIN);
    List<double[]> plain = runOnThreads.apply(3);
    Warmup.setMode(Warmup.Mode.WIDE);
    return List.of(wide, plain);
  }
}
