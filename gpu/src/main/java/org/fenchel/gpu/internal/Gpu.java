package org.fenchel.gpu.internal;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/**
 * One device, shared by all solves and threads.
 *
 * <p>Each call makes the device's primary context current and then restores the caller's, so it
 * works on any thread and leaves a host program's own CUDA state alone. All work goes to the
 * default stream, and so happens in the order of the calls. The context and the compiled kernels
 * stay from the first solve until the process ends, since they take seconds to make.
 */
final class Gpu {
  /** The size of every block, as in {@code launch.cuh}. */
  static final int THREADS = 256;

  private final int index;
  private final Ptx ptx;
  private final CUdevice device = new CUdevice();
  private final String name;
  private final long totalBytes;
  private final int capability;
  private final int multiprocessors;
  private final Map<String, CUfunction> functions = new ConcurrentHashMap<>();
  private @Nullable CUcontext context;
  private @Nullable CUmodule module;

  /** JCuda shows a pointer's value only to subclasses. */
  private static final class Address extends CUdeviceptr {
    long value() {
      return getNativePointer();
    }
  }

  Gpu(int index, Ptx ptx) {
    this.index = index;
    this.ptx = ptx;
    CudaDriver.check(JCudaDriver.cuDeviceGet(device, index), "cuDeviceGet");
    byte[] text = new byte[256];
    CudaDriver.check(JCudaDriver.cuDeviceGetName(text, text.length, device), "cuDeviceGetName");
    name = new String(text, StandardCharsets.UTF_8).split("\0", 2)[0];
    long[] total = {0};
    CudaDriver.check(JCudaDriver.cuDeviceTotalMem(total, device), "cuDeviceTotalMem");
    totalBytes = total[0];
    capability =
        10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    multiprocessors = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
  }

  private int attribute(int which) {
    int[] value = {0};
    CudaDriver.check(
        JCudaDriver.cuDeviceGetAttribute(value, which, device), "cuDeviceGetAttribute");
    return value[0];
  }

  boolean isCapable() {
    return capability >= Ptx.CAPABILITY;
  }

  int multiprocessors() {
    return multiprocessors;
  }

  String describe() {
    String shortfall =
        isCapable()
            ? ""
            : ", compute capability "
                + capability / 10.0
                + " where "
                + Ptx.CAPABILITY / 10.0
                + " is needed";
    return "GPU " + index + " (" + name + ", " + Bytes.format(totalBytes) + shortfall + ")";
  }

  /** Returns 0 for a device that is too full or too busy to take a context. Keeps no context. */
  long freeBytes() {
    CUcontext borrowed = new CUcontext();
    int status = JCudaDriver.cuDevicePrimaryCtxRetain(borrowed, device);
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY
        || status == CUresult.CUDA_ERROR_DEVICE_UNAVAILABLE) {
      return 0;
    }
    CudaDriver.check(status, "cuDevicePrimaryCtxRetain");
    try {
      long[] free = {0};
      CudaDriver.check(
          within(borrowed, () -> JCudaDriver.cuMemGetInfo(free, new long[1])), "cuMemGetInfo");
      return free[0];
    } finally {
      CudaDriver.check(JCudaDriver.cuDevicePrimaryCtxRelease(device), "cuDevicePrimaryCtxRelease");
    }
  }

  /** Returns the address of memory with unknown contents, or 0 if there is no room. */
  long allocate(long bytes) {
    Address address = new Address();
    int status = inContext(() -> JCudaDriver.cuMemAlloc(address, bytes));
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      return 0;
    }
    CudaDriver.check(status, "cuMemAlloc");
    return address.value();
  }

  void free(long address) {
    call("cuMemFree", () -> JCudaDriver.cuMemFree(pointer(address)));
  }

  void zero(long address, long bytes) {
    call("cuMemsetD8", () -> JCudaDriver.cuMemsetD8(pointer(address), (byte) 0, bytes));
  }

  void upload(Object array, long byteOffset, long address, long bytes) {
    call(
        "cuMemcpyHtoD",
        () -> JCudaDriver.cuMemcpyHtoD(pointer(address), onHost(array, byteOffset), bytes));
  }

  void download(long address, Object array, long byteOffset, long bytes) {
    call(
        "cuMemcpyDtoH",
        () -> JCudaDriver.cuMemcpyDtoH(onHost(array, byteOffset), pointer(address), bytes));
  }

  void launch(String kernel, int blocks, long[] arguments) {
    // The driver would read as many words as the kernel takes, whatever it was given.
    if (ptx.argumentWords().getOrDefault(kernel, -1) != arguments.length) {
      throw new IllegalArgumentException(
          "No kernel " + kernel + " takes " + arguments.length + " arguments.");
    }
    CUfunction function = functions.computeIfAbsent(kernel, this::find);
    Pointer parameters = Pointer.to(Pointer.to(arguments));
    call(
        kernel,
        () ->
            JCudaDriver.cuLaunchKernel(
                function, blocks, 1, 1, THREADS, 1, 1, 0, null, parameters, null));
  }

  private CUfunction find(String kernel) {
    CUmodule kernels = module();
    CUfunction function = new CUfunction();
    call("cuModuleGetFunction", () -> JCudaDriver.cuModuleGetFunction(function, kernels, kernel));
    return function;
  }

  private synchronized CUmodule module() {
    if (module == null) {
      CUmodule loaded = new CUmodule();
      byte[] image = (ptx.text() + "\0").getBytes(StandardCharsets.UTF_8);
      call("cuModuleLoadData", () -> JCudaDriver.cuModuleLoadData(loaded, image));
      module = loaded;
    }
    return module;
  }

  private synchronized CUcontext context() {
    if (context == null) {
      CUcontext retained = new CUcontext();
      CudaDriver.check(
          JCudaDriver.cuDevicePrimaryCtxRetain(retained, device), "cuDevicePrimaryCtxRetain");
      context = retained;
    }
    return context;
  }

  private void call(String what, IntSupplier call) {
    CudaDriver.check(inContext(call), what);
  }

  /** Makes a call with this device current, and returns its status. */
  int inContext(IntSupplier call) {
    return within(context(), call);
  }

  private static int within(CUcontext context, IntSupplier call) {
    CudaDriver.check(JCudaDriver.cuCtxPushCurrent(context), "cuCtxPushCurrent");
    try {
      return call.getAsInt();
    } finally {
      CudaDriver.check(JCudaDriver.cuCtxPopCurrent(new CUcontext()), "cuCtxPopCurrent");
    }
  }

  static CUdeviceptr pointer(long address) {
    return new CUdeviceptr().withByteOffset(address);
  }

  private static Pointer onHost(Object array, long byteOffset) {
    Pointer start;
    if (array instanceof float[] floats) {
      start = Pointer.to(floats);
    } else if (array instanceof double[] doubles) {
      start = Pointer.to(doubles);
    } else if (array instanceof int[] ints) {
      start = Pointer.to(ints);
    } else {
      start = Pointer.to((long[]) array);
    }
    return start.withByteOffset(byteOffset);
  }
}
