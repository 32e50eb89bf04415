package org.fenchel.gpu.internal;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.StencilKernels;

/** Launches {@code stencils.cuh}. */
record CudaStencils(Launcher launcher) implements StencilKernels {
  @Override
  public void forwardDifference(Dense x, int axis, Dense out) {
    along("ForwardDifference", x, axis, out);
  }

  @Override
  public void addAdjointDifference(Dense y, int axis, Dense out) {
    along("AddAdjointDifference", y, axis, out);
  }

  private void along(String kernel, Dense in, int axis, Dense out) {
    launcher.elements(
        kernel, out.length(), in.shape().stride(axis), in.shape().extent(axis), in, out);
  }
}
