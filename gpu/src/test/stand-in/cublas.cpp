// A stand-in libcublas.so.12: column-major GEMM by plain loops, with the checks of the real one.
#include <cuda.h>

#include <algorithm>
#include <cstddef>
#include <functional>

namespace {

enum Status { SUCCESS = 0, NOT_INITIALIZED = 1, INVALID_VALUE = 7, EXECUTION_FAILED = 13 };

struct Handle {
  CUcontext context;
  CUstream stream;
};

CUcontext currentContext() {
  CUcontext context = nullptr;
  if (cuCtxPopCurrent(&context) == CUDA_SUCCESS) {
    cuCtxPushCurrent(context);
  }
  return context;
}

Status enqueue(CUstream stream, std::function<void()> work) {
  const auto run = [](void* data) {
    auto* queued = static_cast<std::function<void()>*>(data);
    (*queued)();
    delete queued;
  };
  const CUresult status = cuLaunchHostFunc(stream, run, new std::function<void()>(work));
  return status == CUDA_SUCCESS ? SUCCESS : EXECUTION_FAILED;
}

template <class T>
Status gemm(Handle* handle, bool transposeA, bool transposeB, int m, int n, int k, T alpha,
            const T* a, ptrdiff_t lda, const T* b, ptrdiff_t ldb, T beta, T* c, ptrdiff_t ldc) {
  if (!handle || handle->context != currentContext()) {
    return NOT_INITIALIZED;
  }
  if (std::min({m, n, k}) < 0 || lda < std::max(1, transposeA ? k : m) ||
      ldb < std::max(1, transposeB ? n : k) || ldc < std::max(1, m)) {
    return INVALID_VALUE;
  }
  return enqueue(handle->stream, [=] {
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < m; i++) {
        T sum = 0;
        for (int l = 0; l < k; l++) {
          sum +=
              a[transposeA ? l + i * lda : i + l * lda] * b[transposeB ? j + l * ldb : l + j * ldb];
        }
        c[i + j * ldc] = alpha * sum + (beta == 0 ? 0 : beta * c[i + j * ldc]);
      }
    }
  });
}

}  // namespace

extern "C" {

Status cublasCreate_v2(Handle** handle) {
  const CUcontext context = currentContext();
  *handle = context ? new Handle{context, nullptr} : nullptr;
  return context ? SUCCESS : NOT_INITIALIZED;
}

Status cublasSetStream_v2(Handle* handle, CUstream stream) {
  handle->stream = stream;
  return SUCCESS;
}

Status cublasDestroy_v2(Handle* handle) {
  if (!handle || handle->context != currentContext()) {
    return NOT_INITIALIZED;
  }
  delete handle;
  return SUCCESS;
}

Status cublasSgemm_v2(Handle* handle, int opA, int opB, int m, int n, int k, const float* alpha,
                      const float* a, int lda, const float* b, int ldb, const float* beta, float* c,
                      int ldc) {
  return gemm(handle, opA, opB, m, n, k, *alpha, a, lda, b, ldb, *beta, c, ldc);
}

Status cublasDgemm_v2(Handle* handle, int opA, int opB, int m, int n, int k, const double* alpha,
                      const double* a, int lda, const double* b, int ldb, const double* beta,
                      double* c, int ldc) {
  return gemm(handle, opA, opB, m, n, k, *alpha, a, lda, b, ldb, *beta, c, ldc);
}
}
