package org.fenchel.gpu.internal;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;

/** A driver that can run our kernels, and its GPUs. */
final class CudaDriver {
  private final int version;
  private final List<Gpu> gpus;

  private CudaDriver(int version, List<Gpu> gpus) {
    this.version = version;
    this.gpus = gpus;
  }

  static CudaDriver start() throws Obstacle {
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
      throw new Obstacle(
          "the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
    }
    try {
      return inspect(count[0], Ptx.load());
    } catch (DeviceException e) {
      throw new Obstacle("the NVIDIA driver cannot describe its GPUs (" + e.getMessage() + ")");
    }
  }

  private static CudaDriver inspect(int count, Ptx ptx) throws Obstacle {
    List<Gpu> gpus = IntStream.range(0, count).mapToObj(index -> new Gpu(index, ptx)).toList();
    if (gpus.stream().noneMatch(Gpu::isCapable)) {
      throw new Obstacle("no GPU is new enough: " + list(gpus));
    }
    int[] version = {0};
    check(JCudaDriver.cuDriverGetVersion(version), "cuDriverGetVersion");
    if (version[0] < ptx.cudaVersion()) {
      throw new Obstacle(
          "the NVIDIA driver supports "
              + name(version[0])
              + " and the kernels need "
              + name(ptx.cudaVersion())
              + "; update the driver, or build Fenchel with the toolkit of "
              + name(version[0]));
    }
    return new CudaDriver(version[0], gpus);
  }

  /** Returns the GPU with this index, or without one, that with the most free memory. */
  Gpu choose(OptionalInt index) {
    if (index.isEmpty()) {
      return roomiest();
    }
    int wanted = index.getAsInt();
    if (wanted < 0 || wanted >= gpus.size() || !gpus.get(wanted).isCapable()) {
      throw new BackendUnavailableException(
          Backend.CUDA, "there is no usable GPU " + wanted + " among " + list(gpus));
    }
    return gpus.get(wanted);
  }

  /** Returns the indices of the GPUs that are new enough. */
  List<Integer> usable() {
    return IntStream.range(0, gpus.size()).filter(i -> gpus.get(i).isCapable()).boxed().toList();
  }

  private Gpu roomiest() {
    List<Gpu> capable = gpus.stream().filter(Gpu::isCapable).toList();
    Gpu best = capable.get(0);
    long most = -1;
    // Asking costs a context on each GPU, so it is done only where there is a choice.
    for (int i = 0; i < capable.size() && capable.size() > 1; i++) {
      long free = capable.get(i).freeBytes();
      if (free > most) {
        best = capable.get(i);
        most = free;
      }
    }
    return best;
  }

  String describe() {
    return list(gpus) + ", on a driver for " + name(version);
  }

  private static String list(List<Gpu> gpus) {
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
