package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.backend.WorkKind;
import org.fenchel.kernel.internal.reference.ReferenceProvider;
import org.fenchel.kernel.internal.routing.Forecast;
import org.fenchel.kernel.internal.routing.Placement;
import org.fenchel.kernel.internal.routing.RoutedKernels;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.kernel.internal.routing.Workload;

/**
 * Opens the workspace of a solve. For {@code auto} it asks two questions of each back end, the
 * cheap one first: would it be worth it, and can it run?
 */
public final class Router {
  private static final Router INSTALLED =
      new Router(
          ServiceLoader.load(BackendProvider.class, Router.class.getClassLoader()),
          Timings.read(Timings.file()));

  private final Map<Backend, BackendProvider> providers = new EnumMap<>(Backend.class);
  private final Map<Backend, Double> loadSeconds = new ConcurrentHashMap<>();
  private volatile Timings timings;

  Router(Iterable<BackendProvider> found, Timings timings) {
    this.timings = timings;
    providers.put(Backend.REFERENCE, new ReferenceProvider());
    for (BackendProvider provider : found) {
      providers.put(provider.backend(), provider);
    }
  }

  /** Returns the router over the back ends that {@link ServiceLoader} finds. */
  public static Router installed() {
    return INSTALLED;
  }

  public static Workspace open(Backend requested, int threads) {
    return open(new Request(requested, threads));
  }

  public static Workspace open(Request request) {
    return open(request, Workload.OPEN_ENDED);
  }

  /**
   * Opens a workspace on the back end asked for.
   *
   * @throws BackendUnavailableException if that back end cannot run here
   */
  public static Workspace open(Request request, Workload work) {
    return INSTALLED.route(request, work);
  }

  /** Lets the host get a job's kernels ready in the background while its input is read. */
  public static void prepare(WorkKind job) {
    if (INSTALLED.obstacle(Backend.SIMD).isEmpty()) {
      INSTALLED.provider(Backend.SIMD).prepare(job);
    }
  }

  Workspace route(Request request, Workload work) {
    if (request.backend() == Backend.AUTO) {
      return choose(request, work);
    }
    Backend backend = request.backend();
    Optional<String> obstacle = obstacle(backend);
    if (obstacle.isPresent()) {
      throw new BackendUnavailableException(backend, obstacle.get());
    }
    Kernels host =
        backend == Backend.BLAS || backend == Backend.CUDA
            ? host(request)
            : new ReferenceProvider();
    return workspace(backend, provider(backend).open(request, host), List.of());
  }

  private Workspace choose(Request request, Workload work) {
    Timings measured = timings;
    Forecast forecast = new Forecast(measured);
    List<String> warnings = new ArrayList<>(measured.warnings());
    if (forecast.mayFavourGpu(work, request.threads())) {
      Optional<Kernels> gpu = gpu(request, work, warnings);
      if (gpu.isPresent()) {
        return workspace(Backend.CUDA, gpu.get(), warnings);
      }
    }
    Optional<String> noSimd = obstacle(Backend.SIMD);
    if (noSimd.isPresent()) {
      warnings.add("Using the slow reference back end, because " + noSimd.get() + ".");
      return workspace(Backend.REFERENCE, host(request), warnings);
    }
    Kernels host = host(request);
    if (work.productFlops() > 0 && !measured.isEmpty()) {
      Kernels routed = new RoutedKernels(host, forecast, work, () -> blas(request, host));
      return workspace(Backend.BLAS, routed, warnings);
    }
    return workspace(Backend.SIMD, host, warnings);
  }

  /** Opens a GPU if the work gains by it and fits, and else may add a warning. */
  private Optional<Kernels> gpu(Request request, Workload work, List<String> warnings) {
    Placement placement = placement(request, work);
    if (!placement.onGpu()) {
      if (placement.missesGpu()) {
        warnings.add(Placement.warning(placement.reason()));
      }
      return Optional.empty();
    }
    Kernels kernels = null;
    try {
      kernels = provider(Backend.CUDA).open(request, host(request));
      Optional<String> shortage = Placement.shortage(work, kernels.memory().freeBytes(), " free");
      if (shortage.isEmpty()) {
        return Optional.of(kernels);
      }
      warnings.add(Placement.warning(shortage.get()));
    } catch (DeviceException | BackendUnavailableException e) {
      warnings.add("Ran on the CPU. " + e.getMessage());
    }
    if (kernels != null) {
      kernels.close();
    }
    return Optional.empty();
  }

  /** Returns whether {@code auto} would ask for a GPU for some work. It loads nothing. */
  public boolean mayFavourGpu(Request request, Workload work) {
    return new Forecast(timings).mayFavourGpu(work, request.threads());
  }

  /** Returns where {@code auto} would run some work on an idle machine. It makes no context. */
  public Placement placement(Request request, Workload work) {
    Placement.Gpus gpus =
        new Placement.Gpus() {
          @Override
          public Optional<String> obstacle() {
            return Router.this.obstacle(Backend.CUDA);
          }

          @Override
          public boolean exist() {
            return providers.containsKey(Backend.CUDA) && provider(Backend.CUDA).hasDevice();
          }

          @Override
          public List<DeviceProperties> usable() {
            return obstacle().isEmpty() ? provider(Backend.CUDA).devices() : List.of();
          }
        };
    return Placement.of(work, request, new Forecast(timings), gpus);
  }

  private Workspace workspace(Backend backend, Kernels kernels, List<String> warnings) {
    return new Workspace(backend, hostOf(backend), kernels, warnings, null);
  }

  /** Returns the back end that does what this one leaves to the host. */
  Backend hostOf(Backend backend) {
    if (backend != Backend.BLAS && backend != Backend.CUDA) {
      return backend;
    }
    return obstacle(Backend.SIMD).isEmpty() ? Backend.SIMD : Backend.REFERENCE;
  }

  private Kernels host(Request request) {
    Kernels reference = new ReferenceProvider();
    return obstacle(Backend.SIMD).isEmpty()
        ? provider(Backend.SIMD).open(request, reference)
        : reference;
  }

  private Optional<Kernels> blas(Request request, Kernels host) {
    return obstacle(Backend.BLAS).isEmpty()
        ? Optional.of(provider(Backend.BLAS).open(request, host))
        : Optional.empty();
  }

  /** Returns why a back end cannot run here. The first call loads it. */
  public Optional<String> obstacle(Backend backend) {
    if (!providers.containsKey(backend)) {
      return Optional.of(
          "fenchel-" + (backend == Backend.CUDA ? "gpu" : backend) + " is not on the class path");
    }
    long start = System.nanoTime();
    Optional<String> obstacle = provider(backend).obstacle();
    loadSeconds.putIfAbsent(backend, (System.nanoTime() - start) / 1e9);
    return obstacle;
  }

  /**
   * Returns how long a back end took to load. Tuning stores it, and routing reads only what is
   * stored.
   */
  public double loadSeconds(Backend backend) {
    return loadSeconds.getOrDefault(backend, 0.0);
  }

  public BackendProvider provider(Backend backend) {
    return Objects.requireNonNull(providers.get(backend));
  }

  /** Routes later solves by these timings. */
  public void use(Timings measured) {
    timings = measured;
  }

  /** Returns, in sentences, where products go. */
  public List<String> describe() {
    Timings measured = timings;
    List<String> lines = new ArrayList<>(measured.warnings());
    if (measured.isEmpty()) {
      lines.add(
          "Not tuned: auto never takes blas, and takes cuda by estimates from the GPU's peak rates.");
      return lines;
    }
    lines.add("Tuned: auto routes by " + Timings.file() + ".");
    lines.addAll(new Forecast(measured).describeBlas());
    return lines;
  }
}
