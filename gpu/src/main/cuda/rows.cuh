// Work on a batch of distinct rows. There are no atomics, so results repeat.
#pragma once

#include "sparse.cuh"

// out[k] = x[rows[k]]
template <class T>
struct GatherElements {
  Index n;
  const T* x;
  const int* rows;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index k) { out[k] = x[rows[k]]; });
  }
};
KERNEL(GatherElements)

// out[rows[k]] = x[k]
template <class T>
struct ScatterElements {
  Index n;
  const T* x;
  const int* rows;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index k) { out[rows[k]] = x[k]; });
  }
};
KERNEL(ScatterElements)

// out[k] = ⟨a[rows[k]], x⟩. A team reads along a row.
template <class T>
struct BatchTimes {
  const T* a;
  Index width;
  const int* rows;
  Index count;
  Index lanes;
  const T* x;
  T* out;

  DEVICE void run() const {
    const auto share = [&](Index k, int lane) {
      const T* row = a + rows[k] * width;
      return sumInRuns<T>(lane, width, lanes, [&](unsigned j, auto wide) {
        return wide(__ldg(row + j)) * __ldg(x + j);
      });
    };
    sumInTeams(count, lanes, share, [&](Index k, double sum) { out[k] = T(sum); });
  }
};
KERNEL(BatchTimes)

// out[k] = ⟨a[rows[k]], x⟩. A team reads along a row.
template <class T>
struct SparseBatchTimes {
  Csr<T> a;
  const int* rows;
  Index count;
  Index lanes;
  const T* x;
  T* out;

  DEVICE void run() const {
    const auto share = [&](Index k, int lane) {
      const int row = rows[k];
      return sumInRuns<T>(
          unsigned(a.rowStarts[row]) + lane, a.rowStarts[row + 1], lanes,
          [&](unsigned e, auto wide) { return wide(a.values[e]) * __ldg(x + a.columns[e]); });
    };
    sumInTeams(count, lanes, share, [&](Index k, double sum) { out[k] = T(sum); });
  }
};
KERNEL(SparseBatchTimes)

// partials[p] = Σ coefficients[k]·a[rows[k]] over k = p, p + parts, …, for FinishGemv to add up.
template <class T>
struct SumBatch {
  const T* a;
  Index width;
  const int* rows;
  Index count;
  const T* coefficients;
  Index parts;
  double* partials;

  DEVICE void run() const {
    forEach(parts * width, [&](Index item) {
      const Index part = quotient(item, width);
      const T* column = a + (item - part * width);
      partials[item] = sumInRuns<T>(part, count, parts, [&](unsigned k, auto wide) {
        return wide(__ldg(column + rows[k] * width)) * __ldg(coefficients + k);
      });
    });
  }
};
KERNEL(SumBatch)

// out += α·Σ coefficients[k]·a[rows[k]], in a grid of one block. Rows may meet in any column, so
// they take turns, and the threads share the entries of each.
template <class T>
struct AddSparseBatch {
  Csr<T> a;
  const int* rows;
  Index count;
  const T* coefficients;
  double alpha;
  T* out;

  DEVICE void run() const {
    for (Index k = 0; k < count; k++) {
      const int row = rows[k];
      const double factor = alpha * coefficients[k];
      for (Index e = Index(a.rowStarts[row]) + threadIdx.x; e < a.rowStarts[row + 1];
           e += THREADS) {
        T* target = out + a.columns[e];
        *target = T(*target + factor * a.values[e]);
      }
      __syncthreads();  // The next row may add to the same columns.
    }
  }
};
KERNEL(AddSparseBatch)
