// The kernels of a data term on its own.
#pragma once

#include "pixel_fit.cuh"
#include "reductions.cuh"

// One term's part of an ADMM iteration. For h(Kx) with the state w, v = w + α·Kx and z =
// prox_γh(v). A pass that advances sets w = v − αz and gives scale·Kᵀ(2z − v). Any other gives
// scale·Kᵀ(v − z).
struct Reflection {
  double relaxation;
  double gamma;
  Index advances;
  double scale;
  Index adds;

  template <class T>
  DEVICE void store(T value, T* out) const {
    *out = adds ? *out + value : value;
  }
};

// out = prox(x)
template <class T>
struct FitProx {
  Index n;
  PixelFit fit;
  double step;
  const T* data;
  const T* x;
  T* out;

  DEVICE void run() const {
    const auto prox = fit.prox<T>(step);
    forEach(n, [&](Index i) { out[i] = prox(data[i], x[i]); });
  }
};
KERNEL(FitProx)

// ADMM's pass, in which out may be kx
template <class T>
struct FitReflect {
  Index n;
  Reflection pass;
  PixelFit fit;
  const T* data;
  const T* kx;
  T* state;
  T* out;

  DEVICE void run() const {
    const auto prox = fit.prox<T>(pass.gamma);
    const T alpha = T(pass.relaxation);
    forEach(n, [&](Index i) {
      const T v = state[i] + alpha * kx[i];
      const T z = prox(data[i], v);
      if (pass.advances) {
        state[i] = v - alpha * z;
      }
      pass.store(T(pass.scale) * (pass.advances ? 2 * z - v : v - z), out + i);
    });
  }
};
KERNEL(FitReflect)

// g at the projection of x onto its domain
struct FitValue {
  double* partials;
  Index n;
  PixelFit fit;
  Widened data;
  Widened x;

  DEVICE void run() const {
    reduce(n, Add(), partials, [&](Index i) {
      const double f = data[i];
      return fit.value(f, fit.project(f, x[i]));
    });
  }
};
ENTRY(FitValue_f64, FitValue)

// g*(scale·y)
struct FitConjugate {
  double* partials;
  Index n;
  PixelFit fit;
  Widened data;
  double scale;
  Widened y;

  DEVICE void run() const {
    reduce(n, Add(), partials, [&](Index i) { return fit.conjugate(data[i], scale * y[i]); });
  }
};
ENTRY(FitConjugate_f64, FitConjugate)
