// A kernel function in terms of x·y, ‖x‖² and ‖y‖².
#pragma once

#include "launch.cuh"

struct Formula {
  enum Kind : Index { LINEAR, POLYNOMIAL, RBF, SIGMOID };

  Kind kind;
  double gamma;
  double coef0;
  Index degree;

  // Calls body(K) with the function K(dot, xNorm, yNorm), so that a loop need not choose it anew.
  template <class T, class Body>
  DEVICE void with(Body body) const {
    const T g = T(gamma);
    const T c = T(coef0);
    switch (kind) {
      case POLYNOMIAL:
        return body([&](T dot, T, T) { return power(g * dot + c); });
      case RBF:
        return body([&](T dot, T xNorm, T yNorm) {
          const T squaredDistance = xNorm + yNorm - 2 * dot;
          return exp(-g * (squaredDistance < 0 ? T(0) : squaredDistance));
        });
      case SIGMOID:
        return body([&](T dot, T, T) { return tanh(g * dot + c); });
      default:
        return body([](T dot, T, T) { return dot; });
    }
  }

  template <class T>
  DEVICE T power(T base) const {
    T result = 1;
#pragma unroll 1
    for (int bits = int(degree); bits > 0; bits /= 2) {
      result *= bits % 2 == 1 ? base : T(1);
      base *= base;
    }
    return result;
  }
};
