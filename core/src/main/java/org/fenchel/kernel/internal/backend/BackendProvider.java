package org.fenchel.kernel.internal.backend;

import java.util.Optional;
import org.fenchel.kernel.Backend;

/** The entry point of a back end, listed in {@code META-INF/services}. Must be cheap to load. */
public interface BackendProvider {
  Backend backend();

  /** Returns why this back end cannot run here, as a clause in lower case, or nothing if it can. */
  Optional<String> obstacle();

  /** Returns kernels for one solve, with scratch space of their own. */
  Kernels open(int threads);

  /** Starts getting a job's kernels ready, and returns at once. It changes no result. */
  default void prepare(Job job) {}
}
