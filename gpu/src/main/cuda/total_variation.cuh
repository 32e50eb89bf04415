// Chambolle-Pock for ½‖u − f‖² + λ·Σ‖(∇u)ᵢ‖ on 2-D images. A state is a pointer table with three
// arrays for each channel: u, then p down the columns, then p along the rows. No launch writes
// the state that it starts from, so that is read through the read-only cache.
#pragma once

#include "tree.cuh"

// λ / max(λ, ‖p‖)
template <class T>
DEVICE T shrinkage(T squared, double lambda) {
  const T norm = sqrt(squared);
  return norm <= T(lambda) ? T(1) : T(lambda) / norm;
}

template <class T>
struct TvChannel {
  T* u;
  T* down;
  T* across;

  // (∇ᵀp)ᵢ at pixel i = (y, x). Each array of p is zero at the last index of its axis.
  template <class Sum>
  DEVICE Sum adjoint(Index i, Index y, Index x, Index width) const {
    const Sum above = y > 0 ? __ldg(down + i - width) : T(0);
    const Sum before = x > 0 ? __ldg(across + i - 1) : T(0);
    return (above - __ldg(down + i)) + (before - __ldg(across + i));
  }
};

// One iteration in one pass over memory. The extrapolated image lives only in shared memory, where
// a tile recomputes one row and column of its neighbours; so the new state cannot replace the old.
template <class T>
struct TvStep {
  static constexpr int SIZE = WARP;
  static constexpr int WARPS = THREADS / WARP;
  static constexpr int PIXELS = SIZE / WARPS;
  using Shared = T[SIZE + 1][SIZE + 1];

  Index height;
  Index width;
  Index channels;
  Index groupSize;  // 1, or an even number.
  const T* const* data;
  const TvChannel<T>* state;
  const TvChannel<T>* next;
  double lambda;
  double tau;
  double theta;
  double sigma;

  DEVICE void run() const {
    __shared__ Shared extrapolated;
    const Index across = ceilDiv(width, SIZE);
    const Index tiles = ceilDiv(height, SIZE) * across;
    const Index coupled = ceilDiv(groupSize, 2);
    // Groups of channels go to different blocks, so that many small pages fill the device too.
    for (Index job = blockIdx.x; job < tiles * quotient(channels, coupled); job += gridDim.x) {
      const Index group = job / tiles;
      const Index tile = job - group * tiles;
      const Index first = group * coupled;
      const Index top = quotient(tile, across) * SIZE;
      const Index left = (tile - top / SIZE * across) * SIZE;
      T squares[PIXELS] = {};
      for (Index c = first; c < first + coupled; c++) {
        descend(c, top, left, extrapolated);
        __syncthreads();  // The extrapolated tile is whole.
        ascend(c, top, left, extrapolated, squares);
        __syncthreads();  // The extrapolated tile is free.
      }
      if (coupled > 1) {
        projectTogether(first, first + coupled, top, left, squares);
      }
    }
  }

  // u⁺ = (u − τ∇ᵀp + τf) / (1 + τ), and ū = u⁺ + θ(u⁺ − u)
  DEVICE void descend(Index c, Index top, Index left, Shared& extrapolated) const {
    const TvChannel<T> old = state[c];
    const T* f = data[c];
    T* out = next[c].u;
    const T rate = T(tau / (1 + tau));
    for (int cell = threadIdx.x; cell < (SIZE + 1) * (SIZE + 1); cell += THREADS) {
      const int row = cell / (SIZE + 1);
      const int column = cell % (SIZE + 1);
      const Index y = top + row;
      const Index x = left + column;
      if (y < height && x < width) {
        const Index i = y * width + x;
        const T before = __ldg(old.u + i);
        // As an increment, which keeps its accuracy when τ is tiny.
        const T change = rate * (__ldg(f + i) - before - old.template adjoint<T>(i, y, x, width));
        const T u = before + change;
        extrapolated[row][column] = u + T(theta) * change;
        if (row < SIZE && column < SIZE) {
          out[i] = u;
        }
      }
    }
  }

  // p⁺ = p + σ∇ū, projected at once unless its group has more channels to come
  DEVICE void ascend(Index c, Index top, Index left, const Shared& extrapolated, T* squares) const {
    const TvChannel<T> old = state[c];
    const TvChannel<T> out = next[c];
    forEachPixel(top, left, [&](int k, int row, int column, Index i) {
      const T here = extrapolated[row][column];
      T down = 0;
      T across = 0;
      if (top + row < height - 1) {
        down = __ldg(old.down + i) + T(sigma) * (extrapolated[row + 1][column] - here);
      }
      if (left + column < width - 1) {
        across = __ldg(old.across + i) + T(sigma) * (extrapolated[row][column + 1] - here);
      }
      squares[k] += down * down + across * across;
      if (groupSize == 1) {
        down = clamped(down, T(-lambda), T(lambda));
        across = clamped(across, T(-lambda), T(lambda));
      }
      const T factor = groupSize == 2 ? shrinkage(squares[k], lambda) : T(1);
      out.down[i] = factor * down;
      out.across[i] = factor * across;
    });
  }

  // Each thread rescales what it has just written itself, so no barrier is needed.
  DEVICE void projectTogether(Index from, Index to, Index top, Index left, const T* squares) const {
    forEachPixel(top, left, [&](int k, int, int, Index i) {
      const T factor = shrinkage(squares[k], lambda);
      for (Index c = from; c < to && factor != 1; c++) {
        next[c].down[i] *= factor;
        next[c].across[i] *= factor;
      }
    });
  }

  // A warp takes whole rows of the tile.
  template <class Body>
  DEVICE void forEachPixel(Index top, Index left, Body body) const {
    const int column = threadIdx.x % WARP;
#pragma unroll
    for (int k = 0; k < PIXELS; k++) {
      const int row = threadIdx.x / WARP + k * WARPS;
      if (top + row < height && left + column < width) {
        body(k, row, column, (top + row) * width + left + column);
      }
    }
  }
};
KERNEL(TvStep)

// One thread's share of ‖u − f‖², Σ‖(∇u)ᵢ‖, ⟨∇ᵀp, f⟩, ‖∇ᵀp‖² and max ‖pᵢ‖.
struct TvSums {
  double error = 0;
  double variation = 0;
  double correlation = 0;
  double divergence = 0;
  double largestSquare = 0;
  double gradientSquare = 0;
  double fieldSquare = 0;
  Index members = 0;

  DEVICE void addSample(double u, double f, double adjoint) {
    error += (u - f) * (u - f);
    correlation += adjoint * f;
    divergence += adjoint * adjoint;
  }

  DEVICE void addToGroup(double difference, double p, Index groupSize) {
    gradientSquare += difference * difference;
    fieldSquare += p * p;
    if (++members == groupSize) {
      variation += sqrt(gradientSquare);
      largestSquare = Larger()(largestSquare, fieldSquare);
      gradientSquare = fieldSquare = 0;
      members = 0;
    }
  }

  DEVICE void reduceInto(double* partials) const {
    reduceBlock(error, Add(), partials, 0);
    reduceBlock(variation, Add(), partials, 1);
    reduceBlock(correlation, Add(), partials, 2);
    reduceBlock(divergence, Add(), partials, 3);
    reduceBlock(sqrt(largestSquare), Larger(), partials, 4);
  }
};

DEVICE double widened(const void* array, bool isDouble, Index i) {
  return isDouble ? static_cast<const double*>(array)[i] : static_cast<const float*>(array)[i];
}

// The sums of a duality gap, all in double. A thread takes one pixel of `together` channels at a
// time.
template <class T>
struct TvMeasure {
  double* partials;
  Index height;
  Index width;
  Index channels;
  Index groupSize;
  Index together;
  const void* const* data;
  Index dataIsDouble;
  const TvChannel<T>* state;

  DEVICE void run() const {
    TvSums sums;
    const Index pixels = height * width;
    forEach(pixels * quotient(channels, together), [&](Index job) {
      const Index page = job < pixels ? 0 : job / pixels;
      const Index i = job - page * pixels;
      const Index y = quotient(i, width);
      const Index x = i - y * width;
      for (Index c = page * together; c < (page + 1) * together; c++) {
        const TvChannel<T> channel = state[c];
        const double u = channel.u[i];
        sums.addSample(u, widened(data[c], dataIsDouble, i),
                       channel.template adjoint<double>(i, y, x, width));
        sums.addToGroup(y < height - 1 ? channel.u[i + width] - u : 0, channel.down[i], groupSize);
        sums.addToGroup(x < width - 1 ? channel.u[i + 1] - u : 0, channel.across[i], groupSize);
      }
    });
    sums.reduceInto(partials);
  }
};
KERNEL(TvMeasure)
