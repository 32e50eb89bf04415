package org.fenchel.kernel.internal;

import java.util.Objects;
import org.fenchel.kernel.internal.backend.StencilKernels;

/** Forward differences that are zero past the last index, with their shapes checked. */
public final class Differences {
  private Differences() {}

  /** Sets {@code out = D·x} along an axis. The two must not overlap. */
  public static void forward(Dense x, int axis, Dense out) {
    kernels(out, axis).forwardDifference(out.matching(x), axis, out);
  }

  /** Adds {@code Dᵀ·y} along an axis to {@code out}. The two must not overlap. */
  public static void addAdjoint(Dense y, int axis, Dense out) {
    kernels(out, axis).addAdjointDifference(out.matching(y), axis, out);
  }

  private static StencilKernels kernels(Dense out, int axis) {
    Objects.checkIndex(axis, out.shape().rank());
    return out.workspace().kernels().stencils(out.precision());
  }
}
