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
    formula.with<T>([&](auto kernel) {
      forEach(n, [&](Index i) {
        const Index r = quotient(i, width);
        dots[i] = kernel(dots[i], rowNorms[r], columnNorms[i - r * width]);
      });
    });
  }
};
KERNEL(ApplyFormula)

// Some of a set of points, which are the rows of a Matrix: const T* or Csr<T>.
template <class T, class Matrix>
struct Selection {
  Matrix points;
  const T* squaredNorms;
  const int* chosen;
  Index count;

  DEVICE T norm(unsigned k) const { return k < unsigned(count) ? squaredNorms[chosen[k]] : T(0); }
};

template <class T, class Matrix>
struct KernelMatrix {
  Formula formula;
  Index features;
  Selection<T, Matrix> rows;
  Selection<T, Matrix> columns;

  template <int R>
  DEVICE void evaluate(Tile<T, R>& tile) const {
    dots(rows.points, columns.points, tile);
    T columnNorms[R];
    unrolled<R>([&](int j) { columnNorms[j] = columns.norm(tile.column(j)); });
    formula.with<T>([&](auto kernel) {
      unrolled<R>([&](int i) {
        const T rowNorm = rows.norm(tile.row(i));
        unrolled<R>([&](int j) {
          tile.entries[i][j] = kernel(tile.entries[i][j], rowNorm, columnNorms[j]);
        });
      });
    });
  }

  template <int R>
  DEVICE void dots(const T* a, const T* b, Tile<T, R>& tile) const {
    tile.multiply({a, rows.chosen, rows.count, features, 1},
                  {b, columns.chosen, columns.count, features, 1}, 0, features);
  }

  template <int R>
  DEVICE void dots(const Csr<T>& a, const Csr<T>& b, Tile<T, R>& tile) const {
    tile.forEachEntry(rows.count, columns.count, [&](T& entry, unsigned r, unsigned c) {
      entry = T(sparseDot(a, rows.chosen[r], b, columns.chosen[c]));
    });
  }
};

// out[r][c] = K(r, c)
template <class T, class Matrix, int R>
struct GramRows {
  KernelMatrix<T, Matrix> matrix;
  T* out;

  DEVICE void run() const {
    const Index height = matrix.rows.count;
    const Index width = matrix.columns.count;
    forEachTile<Tile<T, R>>(height, width, 1, [&](Tile<T, R>& tile, unsigned) {
      matrix.evaluate(tile);
      tile.forEachEntry(height, width, [&](T entry, unsigned r, unsigned c) {
        out[r * unsigned(width) + c] = entry;
      });
    });
  }
};

// Where a product keeps its first `count` rows: in a ring of rows, from `next` on.
template <class T>
struct RowRing {
  T* rows;
  Index capacity;
  Index next;
  Index count;
};

// partials[p][t][c] = Σᵣ coefficients[t][r]·K(r, c) over every parts-th tile of rows, for
// FinishGemv to add up. A block walks down its strip of columns, so no two add to one sum.
template <class T, class Matrix, int R>
struct GramProduct {
  static constexpr int SIZE = Tile<T, R>::SIZE;

  KernelMatrix<T, Matrix> matrix;
  Index terms;
  const T* coefficients;
  Index coefficientStride;
  RowRing<T> ring;
  Index parts;
  double* partials;

  DEVICE void run() const {
    const unsigned strips = unsigned(ceilDiv(matrix.columns.count, SIZE));
    for (unsigned job = blockIdx.x; job < strips * unsigned(parts); job += gridDim.x) {
      // Neighbouring blocks share their columns, which the cache then holds.
      const unsigned strip = job / unsigned(parts);
      const unsigned part = job - strip * unsigned(parts);
      for (unsigned top = part * SIZE; top < matrix.rows.count; top += unsigned(parts) * SIZE) {
        Tile<T, R> tile(top, strip * SIZE);
        matrix.evaluate(tile);
        keep(tile);
        for (unsigned t = 0; t < unsigned(terms); t++) {
          addRows(tile, coefficients + t * coefficientStride,
                  partials + (part * terms + t) * matrix.columns.count);
        }
      }
    }
  }

  DEVICE void keep(Tile<T, R>& tile) const {
    const unsigned capacity = unsigned(ring.capacity);
    tile.forEachEntry(ring.count, matrix.columns.count, [&](T entry, unsigned r, unsigned c) {
      const unsigned place = unsigned(ring.next) + r;
      const unsigned row = place < capacity ? place : place - capacity;
      ring.rows[row * unsigned(matrix.columns.count) + c] = entry;
    });
  }

  // A tile's rows are summed in their own precision, and the tiles in double.
  DEVICE void addRows(const Tile<T, R>& tile, const T* weights, double* sum) const {
    __shared__ T shares[SIDE][SIZE];
    T share[R] = {};
    unrolled<R>([&](int i) {
      if (tile.row(i) < matrix.rows.count) {
        const T weight = weights[tile.row(i)];
        unrolled<R>([&](int j) { share[j] += weight * tile.entries[i][j]; });
      }
    });
    unrolled<R>([&](int j) { shares[threadIdx.x / SIDE][tile.column(j) - tile.left] = share[j]; });
    __syncthreads();  // Every row of threads has stored its share.
    const unsigned column = tile.left + threadIdx.x;
    if (threadIdx.x < SIZE && column < matrix.columns.count) {
      T total = 0;
      unrolled<SIDE>([&](int k) { total += shares[k][threadIdx.x]; });
      sum[column] = tile.top < parts * SIZE ? total : sum[column] + total;
    }
    __syncthreads();  // The shares are free.
  }
};

template <class T>
using DenseGramRows64 = GramRows<T, const T*, 4>;
KERNEL(DenseGramRows64)

using DenseGramRows128 = GramRows<float, const float*, 8>;
ENTRY(DenseGramRows128_f32, DenseGramRows128)

template <class T>
using SparseGramRows64 = GramRows<T, Csr<T>, 4>;
KERNEL(SparseGramRows64)

template <class T>
using DenseGramProduct64 = GramProduct<T, const T*, 4>;
KERNEL(DenseGramProduct64)

using DenseGramProduct128 = GramProduct<float, const float*, 8>;
ENTRY(DenseGramProduct128_f32, DenseGramProduct128)

template <class T>
using SparseGramProduct64 = GramProduct<T, Csr<T>, 4>;
KERNEL(SparseGramProduct64)
