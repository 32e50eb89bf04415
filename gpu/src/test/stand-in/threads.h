// Runs the threads of a CUDA grid on one host thread, in a chosen order.
#pragma once

#include <cstdint>
#include <functional>

namespace standin {

struct Coordinate {
  unsigned x;
};

enum class Order { FORWARD, BACKWARD, SHUFFLED };

constexpr unsigned MAX_THREADS = 1024;

// Returns what the kernel did wrong, or null. Only one grid may run at a time.
const char* runGrid(unsigned blocks, unsigned threads, Order order,
                    const std::function<void()>& kernel);

}  // namespace standin

extern standin::Coordinate threadIdx;
extern standin::Coordinate blockIdx;
extern standin::Coordinate gridDim;

void __syncthreads();

// Offers a word to the warp, and returns that of a lane.
uint64_t exchangeInWarp(unsigned mask, uint64_t word, unsigned lane);
