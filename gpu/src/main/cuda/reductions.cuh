// Sums and maxima in double. Each block leaves a partial result, and FinishReduction joins them.
#pragma once

#include "tree.cuh"

template <class Op, class Term>
DEVICE void reduce(Index n, Op op, double* partials, Term term) {
  double value = Op::IDENTITY;
  forEach(n, [&](Index i) { value = op(value, term(i)); });
  reduceBlock(value, op, partials, 0);
}

// Σ x
template <class T>
struct Sum {
  double* partials;
  Index n;
  const T* x;

  DEVICE void run() const {
    reduce(n, Add(), partials, [&](Index i) { return double(x[i]); });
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
    reduce(n, Add(), partials, [&](Index i) { return fabs(double(x[i])); });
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
    reduce(n, Larger(), partials, [&](Index i) { return fabs(double(x[i])); });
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
    reduce(n, Add(), partials, [&](Index i) { return double(x[i]) * y[i]; });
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
    reduce(n, Add(), partials, [&](Index i) {
      const double difference = double(x[i]) - y[i];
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
