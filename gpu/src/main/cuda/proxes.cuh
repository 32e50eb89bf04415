// Proximal maps. A group is the elements at one position of all the arrays in a pointer table.
#pragma once

#include "tree.cuh"

// out = min(max(x, low), high)
template <class T>
struct Clamp {
  Index n;
  const T* x;
  double low;
  double high;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = clamped(x[i], T(low), T(high)); });
  }
};
KERNEL(Clamp)

// out = x − clamp(x, −threshold, threshold)
template <class T>
struct SoftThreshold {
  Index n;
  const T* x;
  double threshold;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] - clamped(x[i], T(-threshold), T(threshold)); });
  }
};
KERNEL(SoftThreshold)

template <class T>
DEVICE double groupNorm(const T* const* x, Index size, Index i) {
  double squared = 0;
  for (Index k = 0; k < size; k++) {
    const double component = x[k][i];
    squared += component * component;
  }
  return sqrt(squared);
}

// With s = radius / max(radius, ‖x‖): out = s·x to project, and (1 − s)·x to shrink.
template <class T>
struct ScaleGroups {
  Index n;
  Index size;
  const T* const* x;
  double radius;
  Index shrink;
  T* const* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const double s = radius / Larger()(groupNorm(x, size, i), radius);
      const T factor = T(shrink ? 1 - s : s);
      for (Index k = 0; k < size; k++) {
        out[k][i] = factor * x[k][i];
      }
    });
  }
};
KERNEL(ScaleGroups)

// Σ ‖x‖ and max ‖x‖
template <class T>
struct GroupNorms {
  double* partials;
  Index n;
  Index size;
  const T* const* x;

  DEVICE void run() const {
    double sum = 0;
    double largest = 0;
    forEach(n, [&](Index i) {
      const double norm = groupNorm(x, size, i);
      sum += norm;
      largest = Larger()(largest, norm);
    });
    reduceBlock(sum, Add(), partials, 0);
    reduceBlock(largest, Larger(), partials, 1);
  }
};
KERNEL(GroupNorms)
