// The memory of one pretended GPU.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <map>
#include <vector>

namespace standin {

class Heap {
 public:
  size_t capacity = 0;
  size_t peak = 0;

  size_t used() const { return used_; }
  size_t available() const { return capacity - std::min(capacity, used_); }

  // Returns 0 if there is no room.
  uintptr_t allocate(size_t bytes) {
    if (bytes > available()) {
      return 0;
    }
    std::vector<unsigned char> memory(bytes + 2 * GUARD, FRESH);
    std::memset(memory.data(), FENCE, GUARD);
    std::memset(memory.data() + GUARD + bytes, FENCE, GUARD);
    const uintptr_t address = reinterpret_cast<uintptr_t>(memory.data() + GUARD);
    blocks_[address] = std::move(memory);
    used_ += bytes;
    peak = std::max(peak, used_);
    return address;
  }

  bool release(uintptr_t address) {
    const auto found = blocks_.find(address);
    if (found == blocks_.end()) {
      return false;
    }
    used_ -= found->second.size() - 2 * GUARD;
    blocks_.erase(found);
    return true;
  }

  // Whether the range lies within one allocation.
  bool holds(uintptr_t address, size_t bytes) const {
    auto found = blocks_.upper_bound(address);
    if (found == blocks_.begin()) {
      return false;
    }
    --found;
    const size_t size = found->second.size() - 2 * GUARD;
    return bytes <= size && address - found->first <= size - bytes;
  }

  bool guardsAreIntact() const {
    static const std::vector<unsigned char> fence(GUARD, FENCE);
    return std::all_of(blocks_.begin(), blocks_.end(), [](const auto& block) {
      return std::equal(fence.begin(), fence.end(), block.second.begin()) &&
             std::equal(fence.begin(), fence.end(), block.second.end() - GUARD);
    });
  }

 private:
  static constexpr size_t GUARD = 2048;
  // NaN in both precisions, and −1 as an index.
  static constexpr unsigned char FRESH = 0xff;
  // Huge in both precisions. NaN would survive arithmetic in place, and so hide the write.
  static constexpr unsigned char FENCE = 0x7e;

  std::map<uintptr_t, std::vector<unsigned char>> blocks_;
  size_t used_ = 0;
};

}  // namespace standin
