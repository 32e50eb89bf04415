// A step of reflected Halpern PDHG. Each half is a sparse product that ends in its own update.
#pragma once

#include "sparse.cuh"

template <class T>
struct PrimalDualPoint {
  T* x;
  T* y;
  T* w;
};

// z = λ(2Tz − z) + (1 − λ)z₀
template <class T>
struct HalpernPull {
  Index n;
  Index columns;
  Index rows;
  Index quadratic;
  double lambda;
  PrimalDualPoint<T> anchor;
  PrimalDualPoint<T> point;
  PrimalDualPoint<T> image;

  DEVICE void run() const {
    const T along = T(lambda);
    const T back = T(1 - lambda);
    forEach(n, [&](Index i) {
      const auto pull = [&](const T* start, T* z, const T* next) {
        z[i] = along * (2 * next[i] - z[i]) + back * start[i];
      };
      if (i < columns) {
        pull(anchor.x, point.x, image.x);
      }
      if (i < rows) {
        pull(anchor.y, point.y, image.y);
      }
      if (i < columns && quadratic) {
        pull(anchor.w, point.w, image.w);
      }
    });
  }
};
KERNEL(HalpernPull)

// x⁺ = project(x − τ(c + Qw − Aᵀy)), x̄ = 2x⁺ − x, and w⁺ = (w + ρx̄)/(1 + ρ). If there is a Q, then
// Qw waits in the place of x⁺.
template <class T>
struct PdhgPrimalStep {
  SparseProduct<T> aTy;
  Index quadratic;
  double tau;
  double rho;
  const T* c;
  const T* lower;
  const T* upper;
  PrimalDualPoint<T> point;
  PrimalDualPoint<T> image;
  T* reflected;

  DEVICE void run() const {
    const T step = T(tau);
    const T kept = T(1 / (1 + rho));
    const T taken = T(rho / (1 + rho));
    aTy.run([&](Index i, double sum) {
      const T slope = c[i] - T(sum) + (quadratic ? image.x[i] : T(0));
      const T x = clamped(point.x[i] - step * slope, lower[i], upper[i]);
      const T bar = 2 * x - point.x[i];
      image.x[i] = x;
      reflected[i] = bar;
      if (quadratic) {
        image.w[i] = kept * point.w[i] + taken * bar;
      }
    });
  }
};
KERNEL(PdhgPrimalStep)

// y⁺ = σ(project(v) − v) with v = Ax̄ − y/σ
template <class T>
struct PdhgDualStep {
  SparseProduct<T> aX;
  double sigma;
  const T* lower;
  const T* upper;
  const T* y;
  T* next;
  T* slack;

  DEVICE void run() const {
    const T step = T(sigma);
    const T inverse = T(1 / sigma);
    aX.run([&](Index i, double sum) {
      const T v = T(sum) - inverse * y[i];
      const T nearest = clamped(v, lower[i], upper[i]);
      slack[i] = nearest;
      next[i] = step * (nearest - v);
    });
  }
};
KERNEL(PdhgDualStep)
