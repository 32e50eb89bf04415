// The pretended machine, which the environment describes when the library loads. Each variable
// begins with FENCHEL_STAND_IN_:
//
//   DEVICES     how many GPUs there are (2)
//   CARD        which of cards.h they are (small)
//   MEMORY      the bytes of each (the card's)
//   BUSY        how many of the first have nine tenths of that taken by other programs (0)
//   CAPABILITY  10·major + minor of the compute capability (the card's)
//   DRIVER      1000·major + 10·minor of the driver's CUDA version (the toolkit's)
//   FAULT       "load" refuses every module. "timeout" and "address" fail the launch FAULT_AT (1)
//   SKIP        a regular expression for the kernels that are only counted. If there is one, memory
//               starts as zeros and large copies are only counted too, for jobs too large to
//               emulate
//   LOG         a file that gets a line for each launch, with the kernel and its blocks
#pragma once

#include <cuda.h>

#include <cstdio>
#include <cstdlib>
#include <deque>
#include <list>
#include <mutex>
#include <optional>
#include <string>

#include "cards.h"
#include "heap.h"
#include "registry.h"
#include "threads.h"

// cuda.h leaves these types for the driver to define.
struct CUfunc_st {
  std::string name;
  CUcontext context;
  standin::CompiledKernel kernel;
  bool skipped;
};

struct CUmod_st {
  std::string ptx;
  CUcontext context;
  std::list<CUfunc_st> functions;
};

// Work waits here until something waits for it, which is as late as a GPU may do it.
struct CUstream_st {
  CUcontext context;
  std::deque<std::function<CUresult()>> pending;
  long long done = 0;
};

struct CUevent_st {
  CUstream stream = nullptr;
  long long position = 0;
  double milliseconds = 0;
};

struct CUctx_st {
  int references = 0;
  // Once a kernel has failed, so does every later call.
  CUresult sticky = CUDA_SUCCESS;
  standin::Heap heap;
  std::list<CUmod_st> modules;
  std::list<CUstream_st> streams;
  std::list<CUevent_st> events;
};

namespace standin {

inline std::string text(const std::string& name, const char* fallback = "") {
  const char* value = std::getenv(("FENCHEL_STAND_IN_" + name).c_str());
  return value ? value : fallback;
}

inline long long setting(const char* name, long long fallback) {
  return text(name).empty() ? fallback : std::stoll(text(name));
}

inline Card chosenCard() {
  for (const Card& card : CARDS) {
    if (text("CARD", "small") == card.key) {
      return card;
    }
  }
  std::fprintf(stderr, "stand-in driver: no such card\n");
  std::abort();
}

struct Counts {
  long long launches = 0;
  long long blocks = 0;
  long long waits = 0;
  long long contexts = 0;
  long long allocations = 0;
  long long bytesUploaded = 0;
  long long bytesDownloaded = 0;
};

struct Machine {
  std::recursive_mutex lock;
  const Card card = chosenCard();
  const int driver = setting("DRIVER", CUDA_VERSION);
  const int capability = setting("CAPABILITY", card.capability);
  const std::string fault = text("FAULT");
  const long long faultAt = setting("FAULT_AT", 1);
  const std::string skip = text("SKIP");
  FILE* const log = text("LOG").empty() ? nullptr : std::fopen(text("LOG").c_str(), "w");
  std::vector<CUctx_st> devices{size_t(setting("DEVICES", 2))};
  Heap pinned;
  bool initialised = false;
  // Without one, each launch takes the next order.
  std::optional<Order> order;
  Counts counts;

  Machine() {
    pinned.capacity = GIB;
    for (size_t i = 0; i < devices.size(); i++) {
      Heap& heap = devices[i].heap;
      heap.capacity = setting("MEMORY", card.memory);
      heap.foreign = i < size_t(setting("BUSY", 0)) ? heap.capacity / 10 * 9 : 0;
      heap.poisoned = skip.empty();
    }
  }
};

// Never destroyed, because threads of the JVM outlive static destructors.
inline Machine& machine = *new Machine;

inline thread_local std::vector<CUcontext> contextStack;

using Guard = std::lock_guard<std::recursive_mutex>;

}  // namespace standin
