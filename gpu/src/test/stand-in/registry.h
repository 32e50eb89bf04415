// The kernels that g++ compiled from the CUDA sources, by their names in the PTX.
#pragma once

#include <cstddef>
#include <map>
#include <string>

namespace standin {

struct CompiledKernel {
  size_t argumentBytes;
  unsigned maxThreads;
  void (*run)(const void* arguments);
};

inline std::map<std::string, CompiledKernel> compiledKernels;

}  // namespace standin
