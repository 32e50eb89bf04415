// The pretended machine, which the environment describes when the library loads:
//
//   FENCHEL_STAND_IN_DEVICES     how many GPUs there are (2)
//   FENCHEL_STAND_IN_MEMORY      the bytes of each (1 GiB)
//   FENCHEL_STAND_IN_DRIVER      1000·major + 10·minor of the driver's CUDA version (the toolkit's)
//   FENCHEL_STAND_IN_CAPABILITY  10·major + minor of the compute capability (86)
#pragma once

#include <cuda.h>

#include <cstdlib>
#include <list>
#include <mutex>
#include <optional>
#include <string>

#include "heap.h"
#include "registry.h"
#include "threads.h"

// cuda.h leaves these types for the driver to define.
struct CUfunc_st {
  std::string name;
  CUcontext context;
  standin::CompiledKernel kernel;
};

struct CUmod_st {
  std::string ptx;
  CUcontext context;
  std::list<CUfunc_st> functions;
};

struct CUctx_st {
  int references = 0;
  standin::Heap heap;
  std::list<CUmod_st> modules;
};

namespace standin {

inline long long setting(const char* name, long long fallback) {
  const char* value = std::getenv(name);
  return value ? std::atoll(value) : fallback;
}

struct Machine {
  std::mutex lock;
  const int driver = setting("FENCHEL_STAND_IN_DRIVER", CUDA_VERSION);
  const int capability = setting("FENCHEL_STAND_IN_CAPABILITY", 86);
  std::vector<CUctx_st> devices{size_t(setting("FENCHEL_STAND_IN_DEVICES", 2))};
  bool initialised = false;
  // Without one, each launch takes the next order.
  std::optional<Order> order;
  long long launches = 0;
  long long allocations = 0;
  long long bytesUploaded = 0;
  long long bytesDownloaded = 0;

  Machine() {
    for (CUctx_st& device : devices) {
      device.heap.capacity = setting("FENCHEL_STAND_IN_MEMORY", 1 << 30);
    }
  }
};

// Never destroyed, because threads of the JVM outlive static destructors.
inline Machine& machine = *new Machine;

inline thread_local std::vector<CUcontext> contextStack;

}  // namespace standin
