// Element-wise arithmetic. An output may be one of the inputs, so no pointer is __restrict__.
#pragma once

#include "launch.cuh"

// out = value
template <class T>
struct Fill {
  Index n;
  double value;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(value); });
  }
};
KERNEL(Fill)

// out = x
template <class T>
struct CopyFloats {
  Index n;
  const float* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(x[i]); });
  }
};
KERNEL(CopyFloats)

// out = x, rounded once
template <class T>
struct CopyDoubles {
  Index n;
  const double* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(x[i]); });
  }
};
KERNEL(CopyDoubles)

// out = a·x
template <class T>
struct Scale {
  Index n;
  double a;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(a) * x[i]; });
  }
};
KERNEL(Scale)

// out = a·x + b·y
template <class T>
struct Combine {
  Index n;
  double a;
  const T* x;
  double b;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(a) * x[i] + T(b) * y[i]; });
  }
};
KERNEL(Combine)

// out += a·(x − y)
template <class T>
struct AddScaledDifference {
  Index n;
  double a;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] += T(a) * (x[i] - y[i]); });
  }
};
KERNEL(AddScaledDifference)

// out = x·y
template <class T>
struct Multiply {
  Index n;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] * y[i]; });
  }
};
KERNEL(Multiply)

// out = x / y
template <class T>
struct Divide {
  Index n;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] / y[i]; });
  }
};
KERNEL(Divide)

// out = exp(x)
template <class T>
struct Exp {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = exp(x[i]); });
  }
};
KERNEL(Exp)
