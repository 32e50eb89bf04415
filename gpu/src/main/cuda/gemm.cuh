// C = α·op(A)·op(B) + β·C. The strides of the factors express the transpositions.
#pragma once

#include "tile.cuh"

template <class T, int R>
struct Gemm {
  Factor<T> a;
  Factor<T> b;
  Index depth;
  double alpha;
  double beta;
  T* c;

  DEVICE void run() const {
    forEachTile<Tile<T, R>>(a.count, b.count, [&](Tile<T, R>& tile) {
      tile.multiply(a, b, depth);
      tile.forEachEntry(a.count, b.count, [&](T entry, Index row, Index column) {
        blend(T(alpha) * entry, beta, c + row * b.count + column);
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
