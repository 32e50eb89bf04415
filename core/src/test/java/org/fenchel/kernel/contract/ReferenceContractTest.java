package org.fenchel.kernel.contract;

import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;

/**
 * On the reference itself, the suite checks guard zones, aliasing, and {@code f32} against {@code
 * f64}.
 */
class ReferenceContractTest implements KernelContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.REFERENCE, threads);
  }

  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }
}
