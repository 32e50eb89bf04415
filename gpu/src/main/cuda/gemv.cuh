// Matrix-vector products, summed in double. The depth is split into parts, so that a long, thin
// matrix still fills the device, and FinishGemv adds up partials[part][·].
#pragma once

#include "runs.cuh"
#include "tree.cuh"

// A·x. A team reads along a row, and the parts of a row interleave in runs of one team's width.
template <class T>
struct Gemv {
  const T* a;
  Index rows;
  Index columns;
  const T* x;
  Index parts;
  Index lanes;
  double* partials;

  DEVICE void run() const {
    const auto share = [&](Index item, int lane) {
      const Index part = quotient(item, rows);
      const T* row = a + (item - part * rows) * columns;
      return sumInRuns<T>(part * lanes + lane, columns, parts * lanes, [&](unsigned k, auto wide) {
        return wide(__ldg(row + k)) * __ldg(x + k);
      });
    };
    sumInTeams(parts * rows, lanes, share, [&](Index item, double sum) { partials[item] = sum; });
  }
};
KERNEL(Gemv)

// Aᵀ·x. Part p has rows p, p + parts, …, so the grid reads one run however narrow the matrix is.
template <class T>
struct GemvTransposed {
  const T* a;
  Index rows;
  Index columns;
  const T* x;
  Index parts;
  double* partials;

  DEVICE void run() const {
    forEach(parts * columns, [&](Index item) {
      const Index part = quotient(item, columns);
      const T* column = a + (item - part * columns);
      partials[item] = sumInRuns<T>(part, rows, parts, [&](unsigned k, auto wide) {
        return wide(__ldg(column + k * unsigned(columns))) * __ldg(x + k);
      });
    });
  }
};
KERNEL(GemvTransposed)

// y = α·Σₚ partials[p] + β·y
template <class T>
struct FinishGemv {
  const double* partials;
  Index parts;
  Index lanes;
  Index n;
  double alpha;
  double beta;
  T* y;

  DEVICE void run() const {
    const auto share = [&](Index i, int lane) {
      double sum = 0;
      for (Index part = lane; part < parts; part += lanes) {
        sum += partials[part * n + i];
      }
      return sum;
    };
    sumInTeams(n, lanes, share, [&](Index i, double sum) { blend(alpha * sum, beta, y + i); });
  }
};
KERNEL(FinishGemv)

// partials[p] = Σ coefficients[r]·rows[r] over r = p, p + parts, …, for rows anywhere in memory
template <class T>
struct Accumulate {
  Index n;
  Index count;
  const T* const* rows;
  const T* coefficients;
  Index parts;
  double* partials;

  DEVICE void run() const {
    forEach(parts * n, [&](Index item) {
      const Index part = quotient(item, n);
      const Index i = item - part * n;
      partials[item] = sumInRuns<T>(part, count, parts, [&](unsigned r, auto wide) {
        return wide(__ldg(rows[r] + i)) * __ldg(coefficients + r);
      });
    });
  }
};
KERNEL(Accumulate)
