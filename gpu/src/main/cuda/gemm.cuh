// C = α·op(A)·op(B) + β·C. The strides of the factors express the transpositions.
#pragma once

#include "tile.cuh"

// Where C has too few tiles to fill the device, the depth is split into parts of some length, and
// FinishGemv adds up partials[part][·].
template <class T, int R>
struct Gemm {
  Factor<T> a;
  Factor<T> b;
  Index depth;
  Index parts;
  Index length;
  double* partials;
  double alpha;
  double beta;
  T* c;

  DEVICE void run() const {
    const unsigned width = unsigned(b.count);
    forEachTile<Tile<T, R>>(a.count, width, parts, [&](Tile<T, R>& tile, unsigned part) {
      const unsigned from = part * unsigned(length);
      tile.multiply(a, b, from, from + length < depth ? from + length : depth);
      if (parts > 1) {
        double* sums = partials + part * a.count * width;
        tile.forEachEntry(a.count, width, [&](T entry, unsigned row, unsigned column) {
          sums[row * width + column] = entry;
        });
        return;
      }
      const T scale = T(alpha);
      const T kept = T(beta);
      tile.forEachEntry(a.count, width, [&](T entry, unsigned row, unsigned column) {
        blend(scale * entry, kept, c + (row * width + column));
      });
    });
  }
};

template <class T>
using Gemm64 = Gemm<T, 4>;
KERNEL(Gemm64)

// Twice the arithmetic for each load, for products with enough such tiles to fill the device. In
// double precision the tile would take nearly all of a thread's registers.
using Gemm128 = Gemm<float, 8>;
ENTRY(Gemm128_f32, Gemm128)
