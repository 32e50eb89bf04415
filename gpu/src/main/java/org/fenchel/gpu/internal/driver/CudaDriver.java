package org.fenchel.gpu.internal.driver;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.jspecify.annotations.Nullable;

/** A driver that can run our kernels, and its GPUs. */
public final class CudaDriver {
  /** A context takes memory too, so a GPU that has one is not left for an idle twin. */
  private static final long CONTEXT_BYTES = 1L << 30;

  private final int version;
  private final List<Gpu> gpus;

  /** What was free on the GPUs that were once found busy, and let go. */
  private final Map<Gpu, Long> busy = new HashMap<>();

  /** A GPU compiles under its own lock, which a choice takes after this driver's. */
  private final Object compiling = new Object();

  private @Nullable KernelImage packaged;
  private @Nullable KernelImage local;

  private CudaDriver(int version, int count) {
    this.version = version;
    gpus = IntStream.range(0, count).mapToObj(index -> new Gpu(index, this)).toList();
  }

  /** Starts the driver. It makes no context. */
  public static CudaDriver start() throws Obstacle {
    Platform.requireDriver();
    NativeLibraries.load("JCudaDriver", () -> JCudaDriver.setExceptionsEnabled(false));
    int status = JCudaDriver.cuInit(0);
    int[] count = {0};
    if (status == CUresult.CUDA_SUCCESS) {
      status = JCudaDriver.cuDeviceGetCount(count);
    }
    if (status != CUresult.CUDA_SUCCESS && status != CUresult.CUDA_ERROR_NO_DEVICE) {
      throw new Obstacle(
          "the NVIDIA driver did not start ("
              + CUresult.stringFor(status)
              + "); check that nvidia-smi runs, and reinstall the driver if it does not");
    }
    if (count[0] == 0) {
      throw Obstacle.noGpu(
          "the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
    }
    try {
      int[] version = {0};
      check(JCudaDriver.cuDriverGetVersion(version), "cuDriverGetVersion");
      CudaDriver driver = new CudaDriver(version[0], count[0]);
      driver.findKernels();
      return driver;
    } catch (DeviceException e) {
      throw new Obstacle("the NVIDIA driver cannot describe its GPUs (" + e.getMessage() + ")");
    }
  }

  private void findKernels() throws Obstacle {
    if (gpus.stream().noneMatch(Gpu::isCapable)) {
      throw new Obstacle("no GPU is new enough: " + list());
    }
    String lack;
    try {
      Optional<KernelImage> image = KernelImage.packaged();
      if (image.isPresent() && KernelImage.suits(image.get().cudaVersion(), version)) {
        packaged = image.get();
        return;
      }
      lack =
          image.isEmpty()
              ? "this build has no compiled kernels"
              : "the NVIDIA driver supports "
                  + name(version)
                  + " and the kernels need "
                  + name(image.get().cudaVersion() / 1000 * 1000);
    } catch (IOException e) {
      lack = "the compiled kernels cannot be read (" + e.getMessage() + ")";
    }
    try {
      localImage();
    } catch (Obstacle e) {
      throw new Obstacle(lack + ", and " + e.getMessage());
    }
  }

  /** Returns the kernels of the build, if this driver may take them. */
  Optional<KernelImage> packagedImage() {
    return Optional.ofNullable(packaged);
  }

  /** Returns the kernels as this machine's own compiler makes them. */
  KernelImage localImage() throws Obstacle {
    synchronized (compiling) {
      if (local == null) {
        local =
            Nvcc.compileFor(
                gpus.stream().filter(Gpu::isCapable).map(Gpu::capability).distinct().toList(),
                version);
      }
      return local;
    }
  }

  /** Returns the GPUs that are new enough, and have not failed. */
  public List<Gpu> usable() {
    return gpus.stream().filter(gpu -> gpu.isCapable() && gpu.failure().isEmpty()).toList();
  }

  /** Returns why no GPU is left, if all have failed. */
  public Optional<String> failure() {
    return usable().isEmpty()
        ? gpus.stream().flatMap(gpu -> gpu.failure().stream()).findFirst()
        : Optional.empty();
  }

  /** Returns the GPU with this index, or without one, that with the most free memory. */
  public Gpu choose(OptionalInt index) {
    List<Gpu> usable = usable();
    if (index.isEmpty() && !usable.isEmpty()) {
      return usable.size() == 1 ? usable.get(0) : roomiest(usable);
    }
    int wanted = index.orElse(0);
    if (wanted < 0 || wanted >= gpus.size() || !usable.contains(gpus.get(wanted))) {
      throw new BackendUnavailableException(
          Backend.CUDA, "there is no usable GPU " + wanted + " among " + list());
    }
    return gpus.get(wanted);
  }

  /**
   * Only a context tells what is free, and each takes a large part of a second. So a GPU without
   * one counts as idle, and is asked only once it looks the best.
   */
  private synchronized Gpu roomiest(List<Gpu> usable) {
    Map<Gpu, Long> free = new HashMap<>();
    for (Gpu gpu : usable) {
      long total = gpu.properties().memoryBytes();
      long idle = total - Math.min(CONTEXT_BYTES, total / 8);
      free.put(gpu, gpu.hasContext() ? gpu.freeBytes() : busy.getOrDefault(gpu, idle));
    }
    Set<Gpu> asked = new HashSet<>();
    while (true) {
      Gpu best = Collections.max(usable, Comparator.comparing(free::get));
      if (best.hasContext() || !asked.add(best)) {
        asked.remove(best);
        asked.forEach(Gpu::releaseIfUnused);
        return best;
      }
      long found = best.freeBytes();
      free.put(best, found);
      busy.put(best, found);
    }
  }

  public String describe() {
    return list() + ", on a driver for " + name(version);
  }

  private String list() {
    return gpus.stream().map(Gpu::describe).collect(Collectors.joining(", "));
  }

  private static String name(int version) {
    return "CUDA " + version / 1000 + "." + version % 1000 / 10;
  }

  /** Throws unless a call of the driver succeeded. */
  static void check(int status, String call) {
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      throw new DeviceException(
          "The GPU ran out of memory in "
              + call
              + ". Close other programs that use it, or use a CPU back end.",
          true);
    }
    if (status != CUresult.CUDA_SUCCESS) {
      throw new DeviceException(
          "The GPU failed in "
              + call
              + " with "
              + CUresult.stringFor(status)
              + ". Check it with nvidia-smi, or use a CPU back end.",
          false);
    }
  }
}
