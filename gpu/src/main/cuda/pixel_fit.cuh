// The data term g(u) = weight·Σ ℓ(uᵢ, fᵢ) with low ≤ uᵢ ≤ high, at one pixel. A loss ℓ is its case
// in lossProx and in lossValue, and every image kernel follows from those two.
#pragma once

#include <cmath>

#include "launch.cuh"

// Launcher.java has the same numbers.
enum class PixelLoss : Index { NONE, SQUARED, ABSOLUTE, POISSON, EXACT };

// The prox of t·ℓ(·, f) at v. It must hold for t = 0, and for the INFINITE_STEP in double.
template <class T>
DEVICE T lossProx(PixelLoss loss, T t, T f, T v) {
  switch (loss) {
    case PixelLoss::SQUARED:
      return f + (v - f) / (1 + t);
    case PixelLoss::ABSOLUTE:
      return f < v - t ? v - t : f <= v + t ? f : v + t;
    case PixelLoss::POISSON: {
      // The roots of u² − (v − t)u − tf have the product −tf. The larger in size does not cancel.
      const T half = (v - t) / 2;
      const T larger = sqrt(half * half + t * f) + fabs(half);
      return half < 0 ? t * f / larger : larger;
    }
    case PixelLoss::EXACT:
      return f;
    default:
      return v;
  }
}

// ℓ(u, f) at a point of its domain
DEVICE double lossValue(PixelLoss loss, double f, double u) {
  switch (loss) {
    case PixelLoss::SQUARED:
      return (u - f) * (u - f) / 2;
    case PixelLoss::ABSOLUTE:
      return fabs(u - f);
    case PixelLoss::POISSON:
      return f == 0 ? u : f * (u / f - 1 - log(u / f));
    default:
      return 0;
  }
}

// A pixel whose data is NaN is missing, and has no loss.
struct PixelFit {
  // With this step t, the prox at t·y maximises y·u − g(u).
  static constexpr double INFINITE_STEP = 1e100;

  PixelLoss loss;
  double weight;
  double low;
  double high;

  // Returns the prox as a function of (f, v), so that a loop rounds the constants to T only once.
  template <class T>
  DEVICE auto prox(double step) const {
    return [loss = loss, t = T(step * weight), low = T(low), high = T(high)](T f, T v) {
      return clamped(f == f ? lossProx(loss, t, f, v) : v, low, high);
    };
  }

  // The nearest point of the domain, which is v itself if that is inside.
  DEVICE double project(double f, double v) const {
    return clamped(loss == PixelLoss::EXACT && f == f ? f : v, low, high);
  }

  DEVICE double value(double f, double u) const {
    return f == f ? weight * lossValue(loss, f, u) : 0;
  }

  DEVICE double conjugate(double f, double y) const {
    const double u = prox<double>(INFINITE_STEP)(f, INFINITE_STEP * y);
    return y * u - value(f, u);
  }
};
