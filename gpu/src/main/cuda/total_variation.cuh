// Chambolle-Pock for g(u) + λ·Σ‖(∇u)ᵢ‖ on images and volumes. A state is a table with a TvChannel
// for each channel. No launch writes the state that it starts from, so that is read through the
// read-only cache.
#pragma once

#include "pixel_fit.cuh"
#include "tv_grid.cuh"

template <class T>
struct TvChannel {
  T* u;
  T* p[AXES];  // Each is zero at the last index of its axis. An image's p[THROUGH] is never used.

  // (∇ᵀp)ᵢ
  template <class Sum>
  DEVICE Sum adjoint(const TvGrid& grid, Index rank, const Pixel& pixel) const {
    const auto along = [&](int axis) {
      const Sum before = pixel.at[axis] > 0 ? __ldg(p[axis] + (pixel.i - grid.stride(axis))) : T(0);
      return before - __ldg(p[axis] + pixel.i);
    };
    const Sum inSlice = along(DOWN) + along(ACROSS);
    return rank == 3 ? Sum(grid.sliceWeight) * along(THROUGH) + inSlice : inSlice;
  }
};

// One iteration in one pass over memory. The extrapolated image lives only in shared memory, where
// a tile recomputes one layer of its neighbours on each axis; so the new state cannot replace the
// old. PLAIN is for g = ½‖u − f‖², and ignores the fit.
template <class T, int RANK, bool PLAIN>
struct TvIteration {
  static constexpr int WARPS = THREADS / WARP;
  // A tile is a warp wide.
  static constexpr int SLICES = RANK == 3 ? 8 : 1;
  static constexpr int ROWS = RANK == 3 ? WARPS : WARP;
  static constexpr int PIXELS = SLICES * ROWS / WARPS;
  static constexpr int LAYERS = RANK == 3 ? SLICES + 1 : 1;
  using Shared = T[LAYERS][ROWS + 1][WARP + 1];

  TvGrid grid;
  PixelFit fit;
  const T* const* data;
  const TvChannel<T>* state;
  const TvChannel<T>* next;
  double lambda;
  double tau;
  double theta;
  double sigma;

  DEVICE void run() const {
    __shared__ Shared extrapolated;
    const Index across = ceilDiv(grid.extent[ACROSS], WARP);
    const Index layer = ceilDiv(grid.extent[DOWN], ROWS) * across;
    const Index tiles = RANK == 3 ? ceilDiv(grid.extent[THROUGH], SLICES) * layer : layer;
    const Index jobs = tiles * quotient(grid.channels, grid.coupled);
    // Sets of channels go to different blocks, so that many small pages fill the device too.
    for (Index job = blockIdx.x; job < jobs; job += gridDim.x) {
      const Index set = job / tiles;
      const Index tile = job - set * tiles;
      const Index z = RANK == 3 ? quotient(tile, layer) : 0;
      const Index y = quotient(tile - z * layer, across);
      const Pixel corner = grid.pixel(z * SLICES, y * ROWS, (tile - z * layer - y * across) * WARP);
      const Index first = set * grid.coupled;
      T squares[PIXELS] = {};
      for (Index c = first; c < first + grid.coupled; c++) {
        descend(c, corner, extrapolated);
        __syncthreads();  // The extrapolated tile is whole.
        ascend(c, corner, extrapolated, squares);
        __syncthreads();  // The extrapolated tile is free.
      }
      if (grid.coupled > 1) {
        projectTogether(first, corner, squares);
      }
    }
  }

  // u⁺ = prox_τg(u − τ∇ᵀp), and ū = u⁺ + θ(u⁺ − u)
  DEVICE void descend(Index c, const Pixel& corner, Shared& extrapolated) const {
    const TvChannel<T> old = state[c];
    const T* f = data[c];
    T* out = next[c].u;
    const T step = T(PLAIN ? tau / (1 + tau) : tau);
    const auto prox = fit.prox<T>(tau);
    constexpr int FACE = (ROWS + 1) * (WARP + 1);
    for (int cell = threadIdx.x; cell < LAYERS * FACE; cell += THREADS) {
      const int slice = RANK == 3 ? cell / FACE : 0;
      const int row = (cell - slice * FACE) / (WARP + 1);
      const int column = cell % (WARP + 1);
      visit(corner, slice, row, column, [&](const Pixel& pixel) {
        const T before = __ldg(old.u + pixel.i);
        const T datum = __ldg(f + pixel.i);
        const T adjoint = old.template adjoint<T>(grid, RANK, pixel);
        T u;
        T change;
        if (PLAIN) {
          // As an increment, which keeps its accuracy when τ is tiny.
          change = step * (datum - before - adjoint);
          u = before + change;
        } else {
          u = prox(datum, before - step * adjoint);
          change = u - before;
        }
        extrapolated[slice][row][column] = u + T(theta) * change;
        if (slice < SLICES && row < ROWS && column < WARP) {
          out[pixel.i] = u;
        }
      });
    }
  }

  // p⁺ = p + σ∇ū, projected at once unless its group has more channels to come
  DEVICE void ascend(Index c, const Pixel& corner, const Shared& bar, T* squares) const {
    const TvChannel<T> old = state[c];
    const TvChannel<T> out = next[c];
    const DualProjection<T> project = {grid.groupSize, T(lambda)};
    forEachOwnPixel(corner, [&](int k, int slice, int row, int column, const Pixel& pixel) {
      const T here = bar[slice][row][column];
      T p[AXES] = {};
      forEachAxis(RANK, [&](int axis) {
        if (!grid.isLast(pixel, axis)) {
          const T there =
              bar[slice + (axis == THROUGH)][row + (axis == DOWN)][column + (axis == ACROSS)];
          p[axis] = __ldg(old.p[axis] + pixel.i) + T(sigma * grid.weight(axis)) * (there - here);
        }
      });
      squares[k] += RANK == 3 ? p[THROUGH] * p[THROUGH] + p[DOWN] * p[DOWN] + p[ACROSS] * p[ACROSS]
                              : p[DOWN] * p[DOWN] + p[ACROSS] * p[ACROSS];
      const T factor = grid.coupled == 1 ? project.factor(squares[k]) : T(1);
      forEachAxis(RANK, [&](int axis) { out.p[axis][pixel.i] = project(p[axis], factor); });
    });
  }

  // Each thread rescales what it has just written itself, so no barrier is needed.
  DEVICE void projectTogether(Index first, const Pixel& corner, const T* squares) const {
    const DualProjection<T> project = {grid.groupSize, T(lambda)};
    forEachOwnPixel(corner, [&](int k, int, int, int, const Pixel& pixel) {
      const T factor = project.factor(squares[k]);
      for (Index c = first; c < first + grid.coupled && factor != 1; c++) {
        forEachAxis(RANK, [&](int axis) { next[c].p[axis][pixel.i] *= factor; });
      }
    });
  }

  // A warp takes whole rows of the tile: several of an image, or one through all slices.
  template <class Body>
  DEVICE void forEachOwnPixel(const Pixel& corner, Body body) const {
    const int column = threadIdx.x % WARP;
#pragma unroll
    for (int k = 0; k < PIXELS; k++) {
      const int slice = RANK == 3 ? k : 0;
      const int row = threadIdx.x / WARP + (RANK == 3 ? 0 : k * WARPS);
      visit(corner, slice, row, column,
            [&](const Pixel& pixel) { body(k, slice, row, column, pixel); });
    }
  }

  // Calls body(pixel) for a cell of the tile, unless that lies outside the grid.
  template <class Body>
  DEVICE void visit(const Pixel& corner, int slice, int row, int column, Body body) const {
    const unsigned z = corner.at[THROUGH] + slice;
    const unsigned y = corner.at[DOWN] + row;
    const unsigned x = corner.at[ACROSS] + column;
    if ((RANK == 2 || z < grid.size(THROUGH)) && y < grid.size(DOWN) && x < grid.size(ACROSS)) {
      body(grid.pixel(z, y, x));
    }
  }
};

template <class T>
using TvImageStep = TvIteration<T, 2, false>;
KERNEL(TvImageStep)

template <class T>
using TvVolumeStep = TvIteration<T, 3, false>;
KERNEL(TvVolumeStep)

template <class T>
using PlainTvImageStep = TvIteration<T, 2, true>;
KERNEL(PlainTvImageStep)

template <class T>
using PlainTvVolumeStep = TvIteration<T, 3, true>;
KERNEL(PlainTvVolumeStep)
