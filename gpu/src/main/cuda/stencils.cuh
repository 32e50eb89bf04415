// Differences along the axis that has the given stride and extent.
#pragma once

#include "launch.cuh"

DEVICE Index positionOnAxis(Index i, Index stride, Index extent) {
  return unsigned(i) / unsigned(stride) % unsigned(extent);
}

// outᵢ = xᵢ₊₁ − xᵢ, and 0 at the last index
template <class T>
struct ForwardDifference {
  Index n;
  Index stride;
  Index extent;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      out[i] = positionOnAxis(i, stride, extent) < extent - 1 ? x[i + stride] - x[i] : T(0);
    });
  }
};
KERNEL(ForwardDifference)

// outᵢ += yᵢ₋₁ − yᵢ, with y = 0 before the first index and at the last
template <class T>
struct AddAdjointDifference {
  Index n;
  Index stride;
  Index extent;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const Index position = positionOnAxis(i, stride, extent);
      const T before = position > 0 ? y[i - stride] : T(0);
      const T here = position < extent - 1 ? y[i] : T(0);
      out[i] += before - here;
    });
  }
};
KERNEL(AddAdjointDifference)
