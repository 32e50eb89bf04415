package org.fenchel.gpu.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.contract.GramContract;
import org.fenchel.kernel.contract.TvContract;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Kernels;
import org.junit.jupiter.api.extension.ExtendWith;

/** The contract with the fused kernels hidden, so that the primitives behind them run. */
@ExtendWith(StandIn.class)
class PrimitivesTest implements GramContract, TvContract {
  @Override
  public Workspace open(int threads) {
    Kernels fused = StandIn.open(0).kernels();
    InvocationHandler unfused =
        (proxy, method, arguments) ->
            Set.of("gram", "tvSweep").contains(method.getName())
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : method.invoke(fused, arguments);
    Object kernels =
        Proxy.newProxyInstance(
            Kernels.class.getClassLoader(), new Class<?>[] {Kernels.class}, unfused);
    return new Workspace(Backend.CUDA, (Kernels) kernels, List.of());
  }

  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }
}
