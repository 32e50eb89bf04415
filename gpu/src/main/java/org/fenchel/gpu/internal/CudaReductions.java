package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ReductionKernels;

/** Launches {@code reductions.cuh}. */
record CudaReductions(Launcher launcher) implements ReductionKernels {
  @Override
  public double sum(Dense x) {
    return total("Sum", x);
  }

  @Override
  public double sumAbs(Dense x) {
    return total("SumAbs", x);
  }

  @Override
  public double maxAbs(Dense x) {
    return launcher.reduce("MaxAbs", x.length(), 0, 1, x.length(), x)[0];
  }

  @Override
  public double dot(Dense x, Dense y) {
    return total("Dot", x, y);
  }

  @Override
  public double squaredDistance(Dense x, Dense y) {
    return total("SquaredDistance", x, y);
  }

  private double total(String kernel, Dense... operands) {
    int n = operands[0].length();
    return launcher.reduce(kernel, n, 1, 0, n, List.of(operands))[0];
  }
}
