// Functions of single elements. An output may be one of the inputs, and NaN in gives NaN out.
#pragma once

#include "reductions.cuh"

// out = a·x + b
template <class T>
struct Affine {
  Index n;
  double a;
  const T* x;
  double b;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = T(a) * x[i] + T(b); });
  }
};
KERNEL(Affine)

// out = min(x, y), keeping the NaN that fmin would drop
template <class T>
struct Minimum {
  Index n;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] < y[i] || x[i] != x[i] ? x[i] : y[i]; });
  }
};
KERNEL(Minimum)

// out = max(x, y), keeping the NaN that fmax would drop
template <class T>
struct Maximum {
  Index n;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] > y[i] || x[i] != x[i] ? x[i] : y[i]; });
  }
};
KERNEL(Maximum)

// out = sign(x)
template <class T>
struct Sign {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] > 0 ? T(1) : x[i] < 0 ? T(-1) : x[i]; });
  }
};
KERNEL(Sign)

// out = √x
template <class T>
struct Sqrt {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = sqrt(x[i]); });
  }
};
KERNEL(Sqrt)

// out = log x
template <class T>
struct Log {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = log(x[i]); });
  }
};
KERNEL(Log)

// out = x·log y, and 0 where x = 0
template <class T>
struct Xlogy {
  Index n;
  const T* x;
  const T* y;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = x[i] == 0 && y[i] == y[i] ? T(0) : x[i] * log(y[i]); });
  }
};
KERNEL(Xlogy)

// out = x where |x| > t, and else 0
template <class T>
struct HardThreshold {
  Index n;
  const T* x;
  double t;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = double(fabs(x[i])) <= t ? T(0) : x[i]; });
  }
};
KERNEL(HardThreshold)

// out = log(1 + eˣ)
template <class T>
struct Softplus {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) { out[i] = (x[i] < 0 ? T(0) : x[i]) + log1p(exp(-fabs(x[i]))); });
  }
};
KERNEL(Softplus)

// out = 1/(1 + e⁻ˣ)
template <class T>
struct Sigmoid {
  Index n;
  const T* x;
  T* out;

  DEVICE void run() const {
    forEach(n, [&](Index i) {
      const T e = exp(-fabs(x[i]));
      out[i] = (x[i] < 0 ? e : T(1)) / (1 + e);
    });
  }
};
KERNEL(Sigmoid)

// The u ≤ 0 with u + γ·σ(u) = x, for x ≤ γ/2: Newton's method, descending from an upper bound.
// SoftplusProx.java derives the bound and the last step.
DEVICE double negativeRoot(double gamma, double logGamma, double x) {
  constexpr double LAST_STEP = 1e-8;
  const double share = fmax(1.0, x + logGamma) / gamma;
  double u = fmin(x, share < 0.5 ? log(share / (1 - share)) : 0.0);
  double step;
  do {
    const double e = exp(u);
    const double w = gamma * e / (1 + e);
    step = (u - x + w) / (1 + w / (1 + e));
    u -= step;
  } while (step > LAST_STEP);
  return u;
}

// out + γ·σ(out) = x. The root for x is minus the root for γ − x.
template <class T>
struct SoftplusProx {
  Index n;
  double gamma;
  const T* x;
  T* out;

  DEVICE void run() const {
    const double logGamma = log(gamma);
    forEach(n, [&](Index i) {
      const double point = x[i];
      const bool mirrored = point > gamma / 2;
      const double root = negativeRoot(gamma, logGamma, mirrored ? gamma - point : point);
      out[i] = T(!isfinite(point) ? point : mirrored ? -root : root);
    });
  }
};
KERNEL(SoftplusProx)

// max x
template <class T>
struct Largest {
  double* partials;
  Index n;
  const T* x;

  DEVICE void run() const {
    reduce(n, Larger(), partials, [&](Index i) { return double(x[i]); });
  }
};
KERNEL(Largest)
