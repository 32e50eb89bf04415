package org.fenchel.kernel.internal;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.Job;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.reference.ReferenceProvider;

/** Chooses the back end of a solve. Providers are found with {@link ServiceLoader}, once. */
public final class Router {
  private static final Router INSTALLED =
      new Router(ServiceLoader.load(BackendProvider.class, Router.class.getClassLoader()));

  private final Map<Backend, BackendProvider> providers = new EnumMap<>(Backend.class);

  Router(Iterable<BackendProvider> found) {
    providers.put(Backend.REFERENCE, new ReferenceProvider());
    for (BackendProvider provider : found) {
      providers.put(provider.backend(), provider);
    }
  }

  /**
   * Opens a workspace on the back end asked for.
   *
   * @throws BackendUnavailableException if that back end cannot run here
   */
  public static Workspace open(Backend requested, int threads) {
    return open(new Request(requested, threads));
  }

  public static Workspace open(Request request) {
    return INSTALLED.route(request);
  }

  /** Lets the back end get a job's kernels ready in the background while its input is read. */
  public static void prepare(Backend requested, Job job) {
    Backend backend = requested == Backend.AUTO ? Backend.SIMD : requested;
    if (INSTALLED.obstacle(backend).isEmpty()) {
      INSTALLED.provider(backend).prepare(job);
    }
  }

  Workspace route(Request request) {
    Optional<String> noSimd = obstacle(Backend.SIMD);
    Kernels host = new ReferenceProvider();
    if (request.backend() == Backend.AUTO && noSimd.isPresent()) {
      return new Workspace(
          Backend.REFERENCE,
          host,
          List.of("Using the slow reference back end, because " + noSimd.get() + "."));
    }
    Backend backend = request.backend() == Backend.AUTO ? Backend.SIMD : request.backend();
    if (obstacle(backend).isPresent()) {
      throw new BackendUnavailableException(backend, obstacle(backend).get());
    }
    if (backend != Backend.SIMD && noSimd.isEmpty()) {
      host = provider(Backend.SIMD).open(request, host);
    }
    return new Workspace(backend, provider(backend).open(request, host), List.of());
  }

  private Optional<String> obstacle(Backend backend) {
    return providers.containsKey(backend)
        ? provider(backend).obstacle()
        : Optional.of("no module on the class path provides " + backend);
  }

  private BackendProvider provider(Backend backend) {
    return Objects.requireNonNull(providers.get(backend));
  }
}
