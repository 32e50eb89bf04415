package org.fenchel.kernel.internal.backend;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of a back end, listed in {@code META-INF/services}. Making one loads no native
 * library and no class of a binding: the methods below do, when they are first called.
 */
public interface BackendProvider {
  Backend backend();

  /** Returns why this back end cannot run here, as a clause in lower case, or nothing if it can. */
  Optional<String> obstacle();

  /**
   * Describes what runs, in a clause: the vector width, the library, the GPUs. The back end must be
   * available.
   */
  String detail();

  /**
   * Returns kernels for one solve, with scratch space of their own.
   *
   * @param host the best kernels in pure Java, for whatever this back end leaves to the host
   * @throws BackendUnavailableException if the request names a device or library that is missing
   */
  Kernels open(Request request, Kernels host);

  /** Returns whether the machine seems to have a GPU for this back end, be it usable or not. */
  default boolean hasDevice() {
    return false;
  }

  /** Returns the devices that a request may name. */
  default List<DeviceProperties> devices() {
    return List.of();
  }

  /** Has the kernels that are opened from now on report each launch. That slows them down. */
  default void observe(@Nullable Consumer<KernelLaunch> observer) {}

  /** Starts getting a job's kernels ready, and returns at once. It changes no result. */
  default void prepare(WorkKind job) {}

  /** Gets every kernel into its fastest form and waits for that, before checking or timing them. */
  default void warmUp() {}
}
