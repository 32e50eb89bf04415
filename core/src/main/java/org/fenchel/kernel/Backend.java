package org.fenchel.kernel;

import java.util.Locale;

/** What runs the kernels of a solve. Naming one that cannot run is an error, never a fallback. */
public enum Backend {
  /** The fastest back end that can run here. */
  AUTO,
  /** Plain loops on one thread. Always available. */
  REFERENCE,
  /** The Vector API, threaded. Needs {@code fenchel-simd} and {@code jdk.incubator.vector}. */
  SIMD,
  /** Native BLAS, where a module on the class path provides it. */
  BLAS,
  /** An NVIDIA GPU, where a module on the class path provides it. */
  CUDA;

  /** Returns the name in lower case, as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
