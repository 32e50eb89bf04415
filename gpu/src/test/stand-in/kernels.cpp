// Gives CUDA's keywords a meaning in plain C++, and compiles the real kernels with it.
#include <cmath>
#include <cstring>

#include "registry.h"
#include "threads.h"

using std::exp;
using std::fabs;
using std::fmax;
using std::fmin;
using std::isfinite;
using std::log;
using std::log1p;
using std::sqrt;
using std::tanh;

#define __device__
#define __forceinline__ inline
// Blocks run one after another, so each finds the leavings of the last, as on a GPU.
#define __shared__ static

template <class T>
T __ldg(const T* address) {
  return *address;
}

template <class T>
T __ldcg(const T* address) {
  return *address;
}

template <class To, class From>
To bitsOf(From value) {
  To bits = 0;
  std::memcpy(&bits, &value, std::min(sizeof(To), sizeof(From)));
  return bits;
}

template <class T>
T shuffle(unsigned mask, T value, unsigned lane) {
  return bitsOf<T>(exchangeInWarp(mask, bitsOf<uint64_t>(value), lane));
}

#define __shfl_down_sync(mask, value, distance) shuffle(mask, value, threadIdx.x % 32 + (distance))
#define __shfl_xor_sync(mask, value, bits) shuffle(mask, value, threadIdx.x % 32 ^ (bits))
#define __float_as_uint bitsOf<unsigned>
#define __double_as_longlong bitsOf<long long>

inline float __fmul_rn(float a, float b) { return a * b; }
inline float __fdividef(float a, float b) { return a / b; }
inline unsigned __umulhi(unsigned a, unsigned b) { return uint64_t(a) * b >> 32; }
inline int __clz(unsigned x) { return x == 0 ? 32 : __builtin_clz(x); }
inline void __threadfence() {}

inline unsigned atomicInc(unsigned* count, unsigned last) {
  const unsigned old = *count;
  *count = old >= last ? 0 : old + 1;
  return old;
}

template <class Kernel>
bool enrol(const char* name, unsigned maxThreads) {
  const auto run = [](const void* arguments) { static_cast<const Kernel*>(arguments)->run(); };
  return standin::compiledKernels.insert({name, {sizeof(Kernel), maxThreads, run}}).second;
}

#define ENTRY(name, Kernel) static const bool name = enrol<Kernel>(#name, THREADS);

#include "kernels.cu"
