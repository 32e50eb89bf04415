package org.fenchel.kernel.internal;

import org.fenchel.kernel.Tensor;
import org.jspecify.annotations.Nullable;

/** Scratch space that is allocated on first use, beside the array that it is used with. */
public final class Temporary {
  private @Nullable Tensor array;

  /** Returns an array with the layout of {@code x}, which must be the same in every call. */
  public Tensor like(Tensor x) {
    if (array == null) {
      array = workspaceOf(x).zerosLike(x, x.precision());
    }
    return array;
  }

  /** Returns an array in {@code space} with the device and precision of {@code beside}. */
  public Tensor in(Space space, Tensor beside) {
    if (array == null) {
      array = new Site(workspaceOf(beside), beside.precision()).zeros(space);
    }
    return array;
  }

  private static Workspace workspaceOf(Tensor x) {
    return Dense.blocksOf(x).get(0).workspace();
  }
}
