// The native methods of the tests' StandIn class. They pass only primitives, so need no jni.h.
#include <utility>

#include "machine.h"

using namespace standin;

#define NATIVE(name, ...) Java_org_fenchel_gpu_internal_StandIn_##name(void*, void*, ##__VA_ARGS__)

#define COUNTER(name)                \
  long long NATIVE(name) {           \
    const Guard guard(machine.lock); \
    return machine.counts.name;      \
  }

extern "C" {

COUNTER(launches)
COUNTER(blocks)
COUNTER(waits)
COUNTER(contexts)
COUNTER(allocations)
COUNTER(bytesUploaded)
COUNTER(bytesDownloaded)

long long NATIVE(bytesInUse, int device) {
  const Guard guard(machine.lock);
  return machine.devices.at(device).heap.used();
}

long long NATIVE(takePeakBytes, int device) {
  const Guard guard(machine.lock);
  return std::exchange(machine.devices.at(device).heap.peak, 0);
}

int NATIVE(contextDepth) { return contextStack.size(); }

void NATIVE(setMemory, int device, long long bytes) {
  const Guard guard(machine.lock);
  machine.devices.at(device).heap.capacity = bytes;
}

// No driver can do this. It lets a test's process go on after a kernel has failed.
void NATIVE(revive, int device) {
  const Guard guard(machine.lock);
  machine.devices.at(device).sticky = CUDA_SUCCESS;
  machine.devices.at(device).heap.clear();
}

void NATIVE(setOrder, int order) {
  const Guard guard(machine.lock);
  machine.order = order < 0 ? std::nullopt : std::optional(Order(order));
}
}
