// A kernel function in terms of x·y, ‖x‖² and ‖y‖².
#pragma once

#include "launch.cuh"

struct Formula {
  enum Kind : Index { LINEAR, POLYNOMIAL, RBF, SIGMOID };

  Kind kind;
  double gamma;
  double coef0;
  Index degree;

  template <class T>
  DEVICE T operator()(T dot, T xNorm, T yNorm) const {
    switch (kind) {
      case POLYNOMIAL:
        return power(T(gamma) * dot + T(coef0));
      case RBF: {
        const T squaredDistance = xNorm + yNorm - 2 * dot;
        return exp(T(-gamma) * (squaredDistance < 0 ? T(0) : squaredDistance));
      }
      case SIGMOID:
        return tanh(T(gamma) * dot + T(coef0));
      default:
        return dot;
    }
  }

  template <class T>
  DEVICE T power(T base) const {
    T result = 1;
    for (int bits = int(degree); bits > 0; bits /= 2) {
      result *= bits % 2 == 1 ? base : T(1);
      base *= base;
    }
    return result;
  }
};
