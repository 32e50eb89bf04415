// Sums and maxima in double. Each block leaves a partial result, and FinishReduction joins them.
#pragma once

#include "runs.cuh"
#include "tree.cuh"

template <class Op, class Term>
DEVICE void reduce(Index n, Op op, double* partials, Term term) {
  double value = Op::IDENTITY;
  forEach(n, [&](Index i) { value = op(value, term(i)); });
  reduceBlock(value, op, partials, 0);
}

template <class T, class Term>
DEVICE void sumOverGrid(Index n, double* partials, Term term) {
  const unsigned first = blockIdx.x * THREADS + threadIdx.x;
  reduceBlock(sumInRuns<T>(first, n, gridDim.x * THREADS, term), Add(), partials, 0);
}

// Σ x
template <class T>
struct Sum {
  double* partials;
  Index n;
  const T* x;

  DEVICE void run() const {
    sumOverGrid<T>(n, partials, [&](unsigned i, auto wide) { return wide(x[i]); });
  }
};
KERNEL(Sum)

// Σ |x|
template <class T>
struct SumAbs {
  double* partials;
  Index n;
  const T* x;

  DEVICE void run() const {
    sumOverGrid<T>(n, partials, [&](unsigned i, auto wide) { return wide(fabs(x[i])); });
  }
};
KERNEL(SumAbs)

// max |x|
template <class T>
struct MaxAbs {
  double* partials;
  Index n;
  const T* x;

  DEVICE void run() const {
    T largest = 0;
    forEach(n, [&](Index i) { largest = Larger()(largest, fabs(x[i])); });
    reduceBlock(largest, Larger(), partials, 0);
  }
};
KERNEL(MaxAbs)

// Σ x·y
template <class T>
struct Dot {
  double* partials;
  Index n;
  const T* x;
  const T* y;

  DEVICE void run() const {
    sumOverGrid<T>(n, partials, [&](unsigned i, auto wide) { return wide(x[i]) * y[i]; });
  }
};
KERNEL(Dot)

// Σ (x − y)²
template <class T>
struct SquaredDistance {
  double* partials;
  Index n;
  const T* x;
  const T* y;

  DEVICE void run() const {
    sumOverGrid<T>(n, partials, [&](unsigned i, auto wide) {
      const auto difference = wide(x[i]) + wide(-y[i]);
      return difference * difference;
    });
  }
};
KERNEL(SquaredDistance)

// Block b joins partials[b][·] into results[b]: by adding if b < sums, and else by the maximum.
struct FinishReduction {
  const double* partials;
  Index count;
  Index sums;
  double* results;

  template <class Op>
  DEVICE void join(Op op) const {
    double value = Op::IDENTITY;
    for (Index i = threadIdx.x; i < count; i += THREADS) {
      value = op(value, partials[blockIdx.x * count + i]);
    }
    reduceBlock(value, op, results, 0);
  }

  DEVICE void run() const {
    if (blockIdx.x < sums) {
      join(Add());
    } else {
      join(Larger());
    }
  }
};
ENTRY(FinishReduction_f64, FinishReduction)
