// The memory of one pretended GPU, or the host's page-locked memory.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <vector>

namespace standin {

class Heap {
 public:
  size_t capacity = 0;
  size_t peak = 0;
  // What other programs have taken.
  size_t foreign = 0;
  // Otherwise memory starts as zeros, which cost nothing until they are written.
  bool poisoned = true;

  size_t used() const { return used_; }
  size_t available() const { return capacity - std::min(capacity, used_ + foreign); }

  // Returns 0 if there is no room.
  uintptr_t allocate(size_t bytes) {
    void* memory = bytes > available() ? nullptr : std::calloc(bytes + 2 * GUARD, 1);
    if (!memory) {
      return 0;
    }
    unsigned char* start = static_cast<unsigned char*>(memory) + GUARD;
    std::memset(start - GUARD, FENCE, GUARD);
    std::memset(start, FRESH, poisoned ? bytes : 0);
    std::memset(start + bytes, FENCE, GUARD);
    const uintptr_t address = reinterpret_cast<uintptr_t>(start);
    blocks_[address] = bytes;
    used_ += bytes;
    peak = std::max(peak, used_);
    return address;
  }

  bool release(uintptr_t address) {
    const auto found = blocks_.find(address);
    if (found == blocks_.end()) {
      return false;
    }
    used_ -= found->second;
    std::free(reinterpret_cast<void*>(address - GUARD));
    blocks_.erase(found);
    return true;
  }

  void clear() {
    while (!blocks_.empty()) {
      release(blocks_.begin()->first);
    }
  }

  // Whether the range lies within one allocation.
  bool holds(uintptr_t address, size_t bytes) const {
    auto found = blocks_.upper_bound(address);
    if (found == blocks_.begin()) {
      return false;
    }
    --found;
    return bytes <= found->second && address - found->first <= found->second - bytes;
  }

  bool guardsAreIntact() const {
    static const std::vector<unsigned char> fence(GUARD, FENCE);
    return std::all_of(blocks_.begin(), blocks_.end(), [](const auto& block) {
      const unsigned char* start = reinterpret_cast<const unsigned char*>(block.first);
      return std::equal(fence.begin(), fence.end(), start - GUARD) &&
             std::equal(fence.begin(), fence.end(), start + block.second);
    });
  }

 private:
  static constexpr size_t GUARD = 2048;
  // NaN in both precisions, and −1 as an index.
  static constexpr unsigned char FRESH = 0xff;
  // Huge in both precisions. NaN would survive arithmetic in place, and so hide the write.
  static constexpr unsigned char FENCE = 0x7e;

  std::map<uintptr_t, size_t> blocks_;
  size_t used_ = 0;
};

}  // namespace standin
