// How kernels are declared and launched.
//
// A kernel is a struct template whose fields are its arguments and whose run() is its body. Every
// field is eight bytes (a pointer, an Index or a double), so the host passes one array of words.
// Grids are one-dimensional and may be smaller than the work: every kernel strides over the rest.
#pragma once

using Index = long long;

constexpr int THREADS = 256;
constexpr int WARP = 32;
constexpr unsigned ALL_LANES = 0xffffffffu;

#define DEVICE __device__ __forceinline__

// Asking for just one resident block stops ptxas from spilling registers to gain occupancy. The
// stand-in driver of the tests supplies its own ENTRY.
#ifndef ENTRY
#define ENTRY(name, Kernel)                                                            \
  extern "C" __global__ void __launch_bounds__(THREADS, 1) name(const Kernel kernel) { \
    kernel.run();                                                                      \
  }
#endif

#define KERNEL(Name)             \
  ENTRY(Name##_f32, Name<float>) \
  ENTRY(Name##_f64, Name<double>)

// Calls body(i) for 0 ≤ i < n, with neighbouring threads on neighbouring elements.
template <class Body>
DEVICE void forEach(Index n, Body body) {
  const Index stride = Index(gridDim.x) * THREADS;
  for (Index i = Index(blockIdx.x) * THREADS + threadIdx.x; i < n; i += stride) {
    body(i);
  }
}

// Calls body(i) for 0 ≤ i < N with i as a constant, so that arrays which it indexes stay in
// registers.
template <int N, class Body>
DEVICE void unrolled(Body body) {
#pragma unroll
  for (int i = 0; i < N; i++) {
    body(i);
  }
}

DEVICE Index ceilDiv(Index a, Index b) { return (a + b - 1) / b; }

// Array lengths fit in 31 bits, and a GPU divides 32-bit integers several times faster than longer.
DEVICE Index quotient(Index a, Index b) { return unsigned(a) / unsigned(b); }

// A number with the reciprocal that Divisor.java has prepared, for dividends below 2³¹.
struct alignas(8) Divisor {
  unsigned value;
  unsigned reciprocal;

  DEVICE unsigned quotient(unsigned a) const {
    return __umulhi(2 * a, reciprocal) >> (32 - __clz(value - 1));
  }
};

// An array of either precision, read as double.
struct Widened {
  const void* array;
  Index isDouble;

  DEVICE double operator[](Index i) const {
    return isDouble ? static_cast<const double*>(array)[i] : static_cast<const float*>(array)[i];
  }
};

// NaN stays NaN.
template <class T>
DEVICE T clamped(T x, T low, T high) {
  return x < low ? low : x > high ? high : x;
}

// out = value + β·out, without reading out if β = 0.
template <class T, class Sum>
DEVICE void blend(Sum value, Sum beta, T* out) {
  *out = T(beta == 0 ? value : value + beta * *out);
}
