// Gives CUDA's keywords a meaning in plain C++, and compiles the real kernels with it.
#include <cmath>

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

template <class Kernel>
bool enrol(const char* name, unsigned maxThreads) {
  const auto run = [](const void* arguments) { static_cast<const Kernel*>(arguments)->run(); };
  return standin::compiledKernels.insert({name, {sizeof(Kernel), maxThreads, run}}).second;
}

#define ENTRY(name, Kernel) static const bool name = enrol<Kernel>(#name, THREADS);

#include "kernels.cu"
