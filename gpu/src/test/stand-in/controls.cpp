// The native methods of the tests' StandIn class. They pass only primitives, so need no jni.h.
#include <utility>

#include "machine.h"

using namespace standin;

#define NATIVE(name, ...) Java_org_fenchel_gpu_internal_StandIn_##name(void*, void*, ##__VA_ARGS__)

using Guard = std::lock_guard<std::mutex>;

extern "C" {

long long NATIVE(launches) {
  const Guard guard(machine.lock);
  return machine.launches;
}

long long NATIVE(allocations) {
  const Guard guard(machine.lock);
  return machine.allocations;
}

long long NATIVE(bytesUploaded) {
  const Guard guard(machine.lock);
  return machine.bytesUploaded;
}

long long NATIVE(bytesDownloaded) {
  const Guard guard(machine.lock);
  return machine.bytesDownloaded;
}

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

void NATIVE(setOrder, int order) {
  const Guard guard(machine.lock);
  machine.order = order < 0 ? std::nullopt : std::optional(Order(order));
}
}
