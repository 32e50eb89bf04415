// Chambolle-Pock for ½‖u − f‖² + λ·Σ‖(∇u)ᵢ‖ on volumes, where ∇ weighs the differences between
// slices by w. A state has four arrays for each channel: u, then p along each axis. As for images,
// no launch writes the state that it starts from.
#pragma once

#include "total_variation.cuh"

struct Voxel {
  Index z;
  Index y;
  Index x;
};

template <class T>
struct TvVolumeChannel {
  T* u;
  T* through;
  T* down;
  T* across;

  // (∇ᵀp)ᵢ. Each array of p is zero at the last index of its axis.
  template <class Sum>
  DEVICE Sum adjoint(Index i, Voxel at, Index height, Index width, Sum weight) const {
    const Sum before = at.z > 0 ? __ldg(through + i - height * width) : T(0);
    const Sum above = at.y > 0 ? __ldg(down + i - width) : T(0);
    const Sum left = at.x > 0 ? __ldg(across + i - 1) : T(0);
    return weight * (before - __ldg(through + i)) +
           ((above - __ldg(down + i)) + (left - __ldg(across + i)));
  }
};

// One iteration in one pass over memory. A block holds a brick of the extrapolated volume in shared
// memory, with one layer of its neighbours recomputed on three faces.
template <class T>
struct TvVolumeStep {
  static constexpr int SLICES = 8;
  static constexpr int ROWS = THREADS / WARP;
  using Shared = T[SLICES + 1][ROWS + 1][WARP + 1];

  Index slices;
  Index height;
  Index width;
  Index channels;
  Index groupSize;  // 1, or a multiple of 3.
  double weight;
  const T* const* data;
  const TvVolumeChannel<T>* state;
  const TvVolumeChannel<T>* next;
  double lambda;
  double tau;
  double theta;
  double sigma;

  DEVICE void run() const {
    __shared__ Shared extrapolated;
    const Index across = ceilDiv(width, WARP);
    const Index layer = ceilDiv(height, ROWS) * across;
    const Index bricks = ceilDiv(slices, SLICES) * layer;
    const Index coupled = ceilDiv(groupSize, 3);
    for (Index job = blockIdx.x; job < bricks * quotient(channels, coupled); job += gridDim.x) {
      const Index group = job / bricks;
      const Index brick = job - group * bricks;
      const Index z = quotient(brick, layer);
      const Index y = quotient(brick - z * layer, across);
      const Voxel corner = {z * SLICES, y * ROWS, (brick - z * layer - y * across) * WARP};
      const Index first = group * coupled;
      T squares[SLICES] = {};
      for (Index c = first; c < first + coupled; c++) {
        descend(c, corner, extrapolated);
        __syncthreads();  // The extrapolated brick is whole.
        ascend(c, corner, extrapolated, squares);
        __syncthreads();  // The extrapolated brick is free.
      }
      if (coupled > 1) {
        projectTogether(first, first + coupled, corner, squares);
      }
    }
  }

  // u⁺ = (u − τ∇ᵀp + τf) / (1 + τ), and ū = u⁺ + θ(u⁺ − u)
  DEVICE void descend(Index c, Voxel corner, Shared& extrapolated) const {
    const TvVolumeChannel<T> old = state[c];
    const T* f = data[c];
    T* out = next[c].u;
    const T rate = T(tau / (1 + tau));
    constexpr int FACE = (ROWS + 1) * (WARP + 1);
    for (int cell = threadIdx.x; cell < (SLICES + 1) * FACE; cell += THREADS) {
      const int slice = cell / FACE;
      const int row = cell % FACE / (WARP + 1);
      const int column = cell % (WARP + 1);
      const Voxel at = {corner.z + slice, corner.y + row, corner.x + column};
      if (at.z < slices && at.y < height && at.x < width) {
        const Index i = (at.z * height + at.y) * width + at.x;
        const T before = __ldg(old.u + i);
        const T change =
            rate * (__ldg(f + i) - before - old.adjoint(i, at, height, width, T(weight)));
        const T u = before + change;
        extrapolated[slice][row][column] = u + T(theta) * change;
        if (slice < SLICES && row < ROWS && column < WARP) {
          out[i] = u;
        }
      }
    }
  }

  // p⁺ = p + σ∇ū, projected at once unless its group has more channels to come
  DEVICE void ascend(Index c, Voxel corner, const Shared& bar, T* squares) const {
    const TvVolumeChannel<T> old = state[c];
    const TvVolumeChannel<T> out = next[c];
    forEachVoxel(corner, [&](int k, int row, int column, Index i) {
      const T here = bar[k][row][column];
      T through = 0;
      T down = 0;
      T across = 0;
      if (corner.z + k < slices - 1) {
        through = __ldg(old.through + i) + T(sigma * weight) * (bar[k + 1][row][column] - here);
      }
      if (corner.y + row < height - 1) {
        down = __ldg(old.down + i) + T(sigma) * (bar[k][row + 1][column] - here);
      }
      if (corner.x + column < width - 1) {
        across = __ldg(old.across + i) + T(sigma) * (bar[k][row][column + 1] - here);
      }
      squares[k] += through * through + down * down + across * across;
      if (groupSize == 1) {
        through = clamped(through, T(-lambda), T(lambda));
        down = clamped(down, T(-lambda), T(lambda));
        across = clamped(across, T(-lambda), T(lambda));
      }
      const T factor = groupSize == 3 ? shrinkage(squares[k], lambda) : T(1);
      out.through[i] = factor * through;
      out.down[i] = factor * down;
      out.across[i] = factor * across;
    });
  }

  // Each thread rescales what it has just written itself, so no barrier is needed.
  DEVICE void projectTogether(Index from, Index to, Voxel corner, const T* squares) const {
    forEachVoxel(corner, [&](int k, int, int, Index i) {
      const T factor = shrinkage(squares[k], lambda);
      for (Index c = from; c < to && factor != 1; c++) {
        next[c].through[i] *= factor;
        next[c].down[i] *= factor;
        next[c].across[i] *= factor;
      }
    });
  }

  // A warp takes one row of the brick through all its slices.
  template <class Body>
  DEVICE void forEachVoxel(Voxel corner, Body body) const {
    const int row = threadIdx.x / WARP;
    const int column = threadIdx.x % WARP;
#pragma unroll
    for (int k = 0; k < SLICES; k++) {
      if (corner.z + k < slices && corner.y + row < height && corner.x + column < width) {
        body(k, row, column,
             ((corner.z + k) * height + corner.y + row) * width + corner.x + column);
      }
    }
  }
};
KERNEL(TvVolumeStep)

// The sums of a duality gap, all in double. A thread takes one voxel of `together` channels at a
// time.
template <class T>
struct TvVolumeMeasure {
  double* partials;
  Index slices;
  Index height;
  Index width;
  Index channels;
  Index groupSize;
  double weight;
  Index together;
  const void* const* data;
  Index dataIsDouble;
  const TvVolumeChannel<T>* state;

  DEVICE void run() const {
    TvSums sums;
    const Index area = height * width;
    const Index voxels = slices * area;
    forEach(voxels * quotient(channels, together), [&](Index job) {
      const Index part = job < voxels ? 0 : job / voxels;
      const Index i = job - part * voxels;
      const Index z = quotient(i, area);
      const Index y = quotient(i - z * area, width);
      const Voxel at = {z, y, i - z * area - y * width};
      for (Index c = part * together; c < (part + 1) * together; c++) {
        const TvVolumeChannel<T> channel = state[c];
        const double u = channel.u[i];
        sums.addSample(u, widened(data[c], dataIsDouble, i),
                       channel.adjoint(i, at, height, width, weight));
        sums.addToGroup(z < slices - 1 ? weight * (channel.u[i + area] - u) : 0, channel.through[i],
                        groupSize);
        sums.addToGroup(y < height - 1 ? channel.u[i + width] - u : 0, channel.down[i], groupSize);
        sums.addToGroup(at.x < width - 1 ? channel.u[i + 1] - u : 0, channel.across[i], groupSize);
      }
    });
    sums.reduceInto(partials);
  }
};
KERNEL(TvVolumeMeasure)
