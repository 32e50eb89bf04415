// Reductions among threads. The order of each is fixed and there are no atomics, so results repeat.
#pragma once

#include <cmath>

#include "launch.cuh"

struct Add {
  static constexpr double IDENTITY = 0;

  DEVICE double operator()(double a, double b) const { return a + b; }
};

// Keeps NaN, which fmax would drop.
struct Larger {
  static constexpr double IDENTITY = -double(INFINITY);

  template <class T>
  DEVICE T operator()(T a, T b) const {
    return a > b || a != a ? a : b;
  }
};

// Reduces each run of `lanes` threads, a power of two up to a warp, into its first thread.
template <class Op>
DEVICE double reduceLanes(double value, int lanes, Op op) {
  for (int distance = lanes / 2; distance > 0; distance /= 2) {
    value = op(value, __shfl_down_sync(ALL_LANES, value, distance));
  }
  return value;
}

// Returns to every lane the largest key in its warp.
template <class Key>
DEVICE Key largestInWarp(Key key) {
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    const Key other = __shfl_xor_sync(ALL_LANES, key, distance);
    key = other > key ? other : key;
  }
  return key;
}

// Maps floats to integers in the same order, so that an index can share a key with one.
DEVICE unsigned ordered(float x) {
  const unsigned bits = __float_as_uint(x);
  return bits ^ (unsigned(int(bits) >> 31) | 0x80000000u);
}

// Reduces a value from every thread of the block into partials[slot][block].
template <class Op>
DEVICE void reduceBlock(double value, Op op, double* partials, int slot) {
  constexpr int WARPS = THREADS / WARP;
  __shared__ double ofWarps[WARPS];
  value = reduceLanes(value, WARP, op);
  if (threadIdx.x % WARP == 0) {
    ofWarps[threadIdx.x / WARP] = value;
  }
  __syncthreads();  // Every warp has stored its result.
  if (threadIdx.x < WARP) {
    value = reduceLanes(ofWarps[threadIdx.x % WARPS], WARPS, op);
    if (threadIdx.x == 0) {
      partials[slot * gridDim.x + blockIdx.x] = value;
    }
  }
  __syncthreads();  // The next reduction may overwrite the results.
}

// Gives each item a team of `lanes` threads, and calls store(item, Σ share(item, lane)).
template <class Share, class Store>
DEVICE void sumInTeams(Index items, int lanes, Share share, Store store) {
  const Index teams = THREADS / lanes;
  const int lane = threadIdx.x % lanes;
  // The bound is the same for the whole block, because every lane must reach the shuffles.
  for (Index first = blockIdx.x * teams; first < items; first += gridDim.x * teams) {
    const Index item = first + threadIdx.x / lanes;
    const double sum = reduceLanes(item < items ? share(item, lane) : 0.0, lanes, Add());
    if (lane == 0 && item < items) {
      store(item, sum);
    }
  }
}
