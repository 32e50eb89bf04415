package org.fenchel.gpu.internal.driver;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_CLOCK_RATE;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.jspecify.annotations.Nullable;

/**
 * One device, shared by all solves and threads.
 *
 * <p>Each call makes the device's primary context current and then restores the caller's, so it
 * works on any thread and leaves a host program's own CUDA state alone. The context, the kernels
 * and the streams stay from the first solve until the process ends, since they are slow to make.
 */
public final class Gpu {
  /** After these errors every call in the context fails, until the process ends. */
  private static final Set<Integer> STICKY =
      Set.of(
          CUresult.CUDA_ERROR_ECC_UNCORRECTABLE,
          CUresult.CUDA_ERROR_ILLEGAL_ADDRESS,
          CUresult.CUDA_ERROR_LAUNCH_TIMEOUT,
          CUresult.CUDA_ERROR_ASSERT,
          CUresult.CUDA_ERROR_HARDWARE_STACK_ERROR,
          CUresult.CUDA_ERROR_ILLEGAL_INSTRUCTION,
          CUresult.CUDA_ERROR_MISALIGNED_ADDRESS,
          CUresult.CUDA_ERROR_INVALID_ADDRESS_SPACE,
          CUresult.CUDA_ERROR_INVALID_PC,
          CUresult.CUDA_ERROR_LAUNCH_FAILED,
          CUresult.CUDA_ERROR_UNKNOWN);

  private final CudaDriver driver;
  private final CUdevice device = new CUdevice();
  private final DeviceProperties properties;
  private final int capability;
  private final Map<String, Kernel> kernels = new ConcurrentHashMap<>();
  private final Deque<WorkStream> idle = new ConcurrentLinkedDeque<>();
  private volatile @Nullable CUcontext context;
  private volatile @Nullable String failure;
  private @Nullable Loaded loaded;
  private boolean used;

  /** A kernel, and how many eight-byte arguments it takes. */
  record Kernel(CUfunction function, int words) {}

  private record Loaded(CUmodule module, KernelImage image) {}

  /** JCuda shows a pointer's value only to subclasses. */
  private static final class Address extends CUdeviceptr {
    long value() {
      return getNativePointer();
    }
  }

  Gpu(int index, CudaDriver driver) {
    this.driver = driver;
    CudaDriver.check(JCudaDriver.cuDeviceGet(device, index), "cuDeviceGet");
    byte[] text = new byte[256];
    CudaDriver.check(JCudaDriver.cuDeviceGetName(text, text.length, device), "cuDeviceGetName");
    long[] total = {0};
    CudaDriver.check(JCudaDriver.cuDeviceTotalMem(total, device), "cuDeviceTotalMem");
    capability =
        10 * attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    int multiprocessors = attribute(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
    // Clocks are in kilohertz. A multiply-add is two operations, and memory moves twice a cycle.
    int lanes = capability <= 80 ? 64 : 128;
    double flops = 2e3 * attribute(CU_DEVICE_ATTRIBUTE_CLOCK_RATE) * lanes * multiprocessors;
    double busBytes = attribute(CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH) / 8.0;
    properties =
        new DeviceProperties(
            index,
            new String(text, StandardCharsets.UTF_8).split("\0", 2)[0],
            total[0],
            multiprocessors,
            flops,
            flops / attribute(CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO),
            2e3 * attribute(CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE) * busBytes);
  }

  private int attribute(int which) {
    int[] value = {0};
    CudaDriver.check(
        JCudaDriver.cuDeviceGetAttribute(value, which, device), "cuDeviceGetAttribute");
    return value[0];
  }

  public DeviceProperties properties() {
    return properties;
  }

  int capability() {
    return capability;
  }

  boolean isCapable() {
    return capability >= KernelImage.CAPABILITY;
  }

  /** Returns why this process can no longer use the GPU, as a clause. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  public String describe() {
    String shortfall =
        isCapable()
            ? ""
            : ", compute capability "
                + capability / 10.0
                + " where "
                + KernelImage.CAPABILITY / 10.0
                + " is needed";
    return "GPU "
        + properties.index()
        + " ("
        + properties.name()
        + ", "
        + Bytes.format(properties.memoryBytes())
        + shortfall
        + (failure == null ? "" : ", failed")
        + ")";
  }

  boolean hasContext() {
    return context != null;
  }

  /** Returns 0 for a device that is too full or too busy to take a context. */
  public synchronized long freeBytes() {
    int status = retain();
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY
        || status == CUresult.CUDA_ERROR_DEVICE_UNAVAILABLE) {
      return 0;
    }
    long[] free = {0};
    call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
    return free[0];
  }

  /** Returns what a cache may take, which leaves a quarter of all memory for what solves need. */
  public long spareBytes() {
    long[] free = {0};
    long[] total = {0};
    call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, total));
    return Math.max(0, free[0] - total[0] / 4);
  }

  /** Gives up a context that was made only to ask for the free memory. */
  synchronized void releaseIfUnused() {
    if (context != null && !used) {
      context = null;
      check(JCudaDriver.cuDevicePrimaryCtxRelease(device), "cuDevicePrimaryCtxRelease");
    }
  }

  private synchronized int retain() {
    if (context != null) {
      return CUresult.CUDA_SUCCESS;
    }
    CUcontext retained = new CUcontext();
    int status = JCudaDriver.cuDevicePrimaryCtxRetain(retained, device);
    context = status == CUresult.CUDA_SUCCESS ? retained : null;
    return status;
  }

  /** Returns a stream with no work in it, which is the caller's alone until it is given back. */
  public WorkStream takeStream() {
    synchronized (this) {
      used = true;
    }
    WorkStream stream = idle.poll();
    return stream != null ? stream : new WorkStream(this);
  }

  /** Takes back a stream that has finished its work. */
  public void giveBack(WorkStream stream) {
    idle.push(stream);
  }

  /** Returns the address of memory with unknown contents, or 0 if there is no room. */
  public long allocate(long bytes) {
    Address address = new Address();
    int status = inContext(() -> JCudaDriver.cuMemAlloc(address, bytes));
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      return 0;
    }
    check(status, "cuMemAlloc");
    return address.value();
  }

  /** Frees memory on which no work is pending. */
  public void free(long address) {
    call("cuMemFree", () -> JCudaDriver.cuMemFree(pointer(address)));
  }

  Kernel kernel(String name) {
    Kernel known = kernels.get(name);
    if (known == null) {
      Loaded all = load();
      CUfunction function = new CUfunction();
      call(
          "cuModuleGetFunction",
          () -> JCudaDriver.cuModuleGetFunction(function, all.module(), name));
      known = new Kernel(function, all.image().argumentWords().getOrDefault(name, -1));
      kernels.put(name, known);
    }
    return known;
  }

  /** Loads the build's kernels, or where the driver refuses them, those of the local compiler. */
  private synchronized Loaded load() {
    if (loaded == null) {
      String refusal = "";
      try {
        Optional<KernelImage> packaged = driver.packagedImage();
        try {
          loaded = packaged.isPresent() ? load(packaged.get()) : null;
        } catch (Obstacle e) {
          refusal = e.getMessage() + ", and ";
        }
        loaded = loaded != null ? loaded : load(driver.localImage());
      } catch (Obstacle e) {
        String reason = refusal + e.getMessage();
        failure = "GPU " + properties.index() + " has no kernels: " + reason;
        throw new DeviceException(failure + ".", false);
      }
    }
    return loaded;
  }

  private Loaded load(KernelImage image) throws Obstacle {
    CUmodule module = new CUmodule();
    byte[] binary;
    try {
      binary = image.binary();
    } catch (IOException e) {
      throw new Obstacle("they cannot be read (" + e.getMessage() + ")");
    }
    int status = inContext(() -> JCudaDriver.cuModuleLoadData(module, binary));
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY || STICKY.contains(status)) {
      check(status, "cuModuleLoadData");
    }
    if (status != CUresult.CUDA_SUCCESS) {
      String origin =
          driver.packagedImage().filter(image::equals).isPresent()
              ? "the build's"
              : "the local nvcc's";
      throw new Obstacle("the driver refused " + origin + " with " + CUresult.stringFor(status));
    }
    return new Loaded(module, image);
  }

  void call(String what, IntSupplier call) {
    check(inContext(call), what);
  }

  private void check(int status, String what) {
    if (status != CUresult.CUDA_SUCCESS && STICKY.contains(status) && failure == null) {
      failure =
          "GPU "
              + properties.index()
              + " failed with "
              + CUresult.stringFor(status)
              + ", and cannot be used again until this process ends";
    }
    CudaDriver.check(status, what);
  }

  /** Makes a call with this device current, and returns its status. */
  public int inContext(IntSupplier call) {
    if (context == null) {
      check(retain(), "cuDevicePrimaryCtxRetain");
    }
    check(JCudaDriver.cuCtxPushCurrent(context), "cuCtxPushCurrent");
    try {
      return call.getAsInt();
    } finally {
      // Whatever made this fail has failed the call too, whose status says more.
      JCudaDriver.cuCtxPopCurrent(new CUcontext());
    }
  }

  public static CUdeviceptr pointer(long address) {
    return new CUdeviceptr().withByteOffset(address);
  }
}
