package org.fenchel.kernel.internal.backend;

import java.util.OptionalInt;
import org.fenchel.kernel.Backend;

/**
 * What the user asked of the kernel layer.
 *
 * @param device which GPU to use; without one, that with the most free memory
 * @param cublas whether dense products on a GPU go to cuBLAS
 */
public record Request(Backend backend, int threads, OptionalInt device, boolean cublas) {
  public Request(Backend backend, int threads) {
    this(backend, threads, OptionalInt.empty(), false);
  }
}
