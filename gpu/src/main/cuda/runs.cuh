// Sums of floats that are about as accurate as in double, which most GPUs do at a 64th of the
// speed. A short run of terms is added up in pairs of floats (Dekker, 1971), and only the runs in
// double.
#pragma once

#include <cmath>

#include "launch.cuh"

// The number high + low, with some 44 good bits. __fmul_rn keeps a product out of a fused
// multiply-add, which would change the rounding error that is being recovered.
struct Twofold {
  float high;
  float low;

  DEVICE Twofold operator+(Twofold b) const {
    const float sum = high + b.high;
    const float ofB = sum - high;
    return {sum, ((high - (sum - ofB)) + (b.high - ofB)) + (low + b.low)};
  }

  DEVICE Twofold operator*(float b) const {
    const float product = __fmul_rn(high, b);
    return {product, fmaf(low, b, fmaf(high, b, -product))};
  }

  DEVICE Twofold operator*(Twofold b) const {
    const Twofold product = *this * b.high;
    return {product.high, fmaf(high, b.low, product.low)};
  }
};

// Σ term(k, wide) over k = first, first + step, … < end. A term converts its first operand, a T,
// with wide(), and may then add and multiply.
template <class T, class Term>
DEVICE double sumInRuns(unsigned first, unsigned end, unsigned step, Term term) {
  constexpr unsigned RUN = 16;
  const auto inDouble = [&](unsigned from, unsigned to) {
    double sum = 0;
#pragma unroll 4
    for (unsigned k = from; k < to; k += step) {
      sum += term(k, [](T x) { return double(x); });
    }
    return sum;
  };
  if constexpr (sizeof(T) == sizeof(double)) {
    return inDouble(first, end);
  } else {
    double sum = 0;
    for (unsigned from = first; from < end; from += RUN * step) {
      const unsigned to = end - from > RUN * step ? from + RUN * step : end;
      Twofold run = {0, 0};
#pragma unroll 4
      for (unsigned k = from; k < to; k += step) {
        run = run + term(k, [](float x) { return Twofold{x, 0}; });
      }
      // Near the ends of float's range, terms may have overflowed or vanished.
      const bool inRange = fabs(run.high) > 1e-20f && fabs(run.high) < 1e30f && isfinite(run.low);
      sum += inRange ? double(run.high) + run.low : inDouble(from, to);
    }
    return sum;
  }
}
