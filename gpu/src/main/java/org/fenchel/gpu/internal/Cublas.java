package org.fenchel.gpu.internal;

import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasOperation;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.gpu.internal.driver.NativeLibraries;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;

/** One solve's handle on NVIDIA's GEMM. */
final class Cublas {
  private final Gpu gpu;
  private final cublasHandle handle = new cublasHandle();
  private boolean called;
  private boolean closed;

  Cublas(Pool pool) {
    gpu = pool.gpu();
    NativeLibraries.load("JCublas2", () -> JCublas2.setExceptionsEnabled(false));
    cudaStream_t stream = new cudaStream_t(pool.stream().handle());
    call("cublasCreate", () -> JCublas2.cublasCreate(handle));
    call("cublasSetStream", () -> JCublas2.cublasSetStream(handle, stream));
  }

  /** Returns whether any product has run. */
  boolean wasCalled() {
    return called;
  }

  /**
   * cuBLAS is column-major and sees each matrix transposed, so it forms {@code Cᵀ = op(B)ᵀ·op(A)ᵀ}.
   */
  void gemm(
      double alpha,
      Dense a,
      boolean transposeA,
      Dense b,
      boolean transposeB,
      double beta,
      Dense c) {
    called = true;
    int opA = transposeA ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
    int opB = transposeB ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
    int m = c.rows();
    int n = c.columns();
    int k = transposeA ? a.rows() : a.columns();
    if (c.precision() == Precision.F32) {
      Pointer scale = Pointer.to(new float[] {(float) alpha});
      Pointer keep = Pointer.to(new float[] {(float) beta});
      call(
          "cublasSgemm",
          () ->
              JCublas2.cublasSgemm(
                  handle,
                  opB,
                  opA,
                  n,
                  m,
                  k,
                  scale,
                  pointer(b),
                  b.columns(),
                  pointer(a),
                  a.columns(),
                  keep,
                  pointer(c),
                  n));
    } else {
      Pointer scale = Pointer.to(new double[] {alpha});
      Pointer keep = Pointer.to(new double[] {beta});
      call(
          "cublasDgemm",
          () ->
              JCublas2.cublasDgemm(
                  handle,
                  opB,
                  opA,
                  n,
                  m,
                  k,
                  scale,
                  pointer(b),
                  b.columns(),
                  pointer(a),
                  a.columns(),
                  keep,
                  pointer(c),
                  n));
    }
  }

  void close() {
    if (!closed) {
      closed = true;
      call("cublasDestroy", () -> JCublas2.cublasDestroy(handle));
    }
  }

  private Pointer pointer(Dense array) {
    return Gpu.pointer(DeviceStorage.address(array.storage(), array.offset(), gpu));
  }

  private void call(String what, IntSupplier call) {
    int status = gpu.inContext(call);
    if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
      throw new DeviceException(
          "cuBLAS failed in "
              + what
              + " with "
              + cublasStatus.stringFor(status)
              + ". Try again with cuBLAS off.",
          status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
    }
  }
}
