// Kernel matrices: the primitives, and fused kernels that gather, multiply and apply the formula
// within one tile of registers.
#pragma once

#include "formula.cuh"
#include "sparse.cuh"
#include "tile.cuh"

// out[r] = source[rows[r]]
template <class T>
struct GatherRows {
  Index n;
  Index width;
  const T* source;
  const int* rows;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const Index r = quotient(i, width);
      out[i] = source[rows[r] * width + (i - r * width)];
    });
  }
};
KERNEL(GatherRows)

// out[r][c] = ⟨a[aRows[r]], b[bRows[c]]⟩
template <class T>
struct SparseDots {
  Index n;
  Index width;
  Csr<T> a;
  const int* aRows;
  Csr<T> b;
  const int* bRows;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const Index r = quotient(i, width);
      out[i] = T(sparseDot(a, aRows[r], b, bRows[i - r * width]));
    });
  }
};
KERNEL(SparseDots)

// dots[r][c] = K(dots[r][c], rowNorms[r], columnNorms[c])
template <class T>
struct ApplyFormula {
  Index n;
  Index width;
  Formula formula;
  const T* rowNorms;
  const T* columnNorms;
  T* dots;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const Index r = quotient(i, width);
      dots[i] = formula(dots[i], rowNorms[r], columnNorms[i - r * width]);
    });
  }
};
KERNEL(ApplyFormula)

constexpr int GRAM_REGISTERS = 4;

template <class T>
using GramTile = Tile<T, GRAM_REGISTERS>;

// Some of a set of points, which are the rows of a Matrix: const T* or Csr<T>.
template <class T, class Matrix>
struct Selection {
  Matrix points;
  const T* squaredNorms;
  const int* chosen;
  Index count;
};

template <class T, class Matrix>
struct KernelMatrix {
  Formula formula;
  Index features;
  Selection<T, Matrix> rows;
  Selection<T, Matrix> columns;

  DEVICE void evaluate(GramTile<T>& tile) const {
    dots(rows.points, columns.points, tile);
    tile.forEachEntry(rows.count, columns.count, [&](T& entry, Index r, Index c) {
      entry = formula(entry, rows.squaredNorms[rows.chosen[r]],
                      columns.squaredNorms[columns.chosen[c]]);
    });
  }

  DEVICE void dots(const T* a, const T* b, GramTile<T>& tile) const {
    tile.multiply({a, rows.chosen, rows.count, features, 1},
                  {b, columns.chosen, columns.count, features, 1}, features);
  }

  DEVICE void dots(const Csr<T>& a, const Csr<T>& b, GramTile<T>& tile) const {
    tile.forEachEntry(rows.count, columns.count, [&](T& entry, Index r, Index c) {
      entry = T(sparseDot(a, rows.chosen[r], b, columns.chosen[c]));
    });
  }
};

// out[r][c] = K(r, c)
template <class T, class Matrix>
struct GramRows {
  KernelMatrix<T, Matrix> matrix;
  T* out;

  DEVICE void run() const {
    const Index height = matrix.rows.count;
    const Index width = matrix.columns.count;
    forEachTile<GramTile<T>>(height, width, [&](GramTile<T>& tile) {
      matrix.evaluate(tile);
      tile.forEachEntry(height, width,
                        [&](T entry, Index r, Index c) { out[r * width + c] = entry; });
    });
  }
};

// sums[t][c] += Σᵣ coefficients[t][r]·K(r, c). A block owns a strip of columns and walks down it,
// so no two blocks add to one sum, and the kernel values never leave the registers.
template <class T, class Matrix>
struct GramProduct {
  static constexpr int SIZE = GramTile<T>::SIZE;

  KernelMatrix<T, Matrix> matrix;
  Index terms;
  const double* coefficients;
  double* sums;

  DEVICE void run() const {
    const Index height = matrix.rows.count;
    const Index width = matrix.columns.count;
    for (Index left = Index(blockIdx.x) * SIZE; left < width; left += Index(gridDim.x) * SIZE) {
      for (Index top = 0; top < height; top += SIZE) {
        GramTile<T> tile(top, left);
        matrix.evaluate(tile);
        for (Index t = 0; t < terms; t++) {
          addRows(tile, coefficients + t * height, sums + t * width);
        }
      }
    }
  }

  DEVICE void addRows(const GramTile<T>& tile, const double* weights, double* sum) const {
    __shared__ double shares[SIDE][SIZE];
#pragma unroll
    for (int j = 0; j < GRAM_REGISTERS; j++) {
      double share = 0;
#pragma unroll
      for (int i = 0; i < GRAM_REGISTERS; i++) {
        if (tile.row(i) < matrix.rows.count) {
          share += weights[tile.row(i)] * tile.entries[i][j];
        }
      }
      shares[threadIdx.x / SIDE][tile.column(j) - tile.left] = share;
    }
    __syncthreads();  // Every row of threads has stored its share.
    if (threadIdx.x < SIZE && tile.left + threadIdx.x < matrix.columns.count) {
      double total = 0;
      for (int k = 0; k < SIDE; k++) {
        total += shares[k][threadIdx.x];
      }
      sum[tile.left + threadIdx.x] += total;
    }
    __syncthreads();  // The shares are free.
  }
};

template <class T>
using DenseGramRows = GramRows<T, const T*>;
KERNEL(DenseGramRows)

template <class T>
using SparseGramRows = GramRows<T, Csr<T>>;
KERNEL(SparseGramRows)

template <class T>
using DenseGramProduct = GramProduct<T, const T*>;
KERNEL(DenseGramProduct)

template <class T>
using SparseGramProduct = GramProduct<T, Csr<T>>;
KERNEL(SparseGramProduct)
