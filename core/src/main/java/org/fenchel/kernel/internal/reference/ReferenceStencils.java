package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.StencilKernels;

final class ReferenceStencils implements StencilKernels {
  @Override
  public void forwardDifference(Dense x, int axis, Dense out) {
    int stride = x.shape().stride(axis);
    int extent = x.shape().extent(axis);
    for (int i = 0; i < out.length(); i++) {
      int position = i / stride % extent;
      out.set(i, position < extent - 1 ? x.get(i + stride) - x.get(i) : 0);
    }
  }

  @Override
  public void addAdjointDifference(Dense y, int axis, Dense out) {
    int stride = y.shape().stride(axis);
    int extent = y.shape().extent(axis);
    for (int i = 0; i < out.length(); i++) {
      int position = i / stride % extent;
      double before = position > 0 ? y.get(i - stride) : 0;
      double here = position < extent - 1 ? y.get(i) : 0;
      out.set(i, out.get(i) + before - here);
    }
  }
}
