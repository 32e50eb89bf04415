// ADMM's pass over λ·Σ‖(Dx)ᵢ‖, where D takes forward differences that wrap round the grid. Only
// those between two pixels of the scene, a box at the grid's corner, count in a norm.
//
// A pixel's output needs the old state of its neighbours, which may belong to other blocks. So
// TvReflect only reads the state, and TvAdvance, launched after it, updates it pixel by pixel.
#pragma once

#include "data_terms.cuh"
#include "tv_grid.cuh"

struct PeriodicTv {
  TvGrid grid;
  Index scene[AXES];
  double lambda;

  DEVICE unsigned next(const Pixel& pixel, int axis) const {
    const unsigned stride = grid.stride(axis);
    return grid.isLast(pixel, axis) ? pixel.i - pixel.at[axis] * stride : pixel.i + stride;
  }

  DEVICE Pixel previous(Pixel pixel, int axis) const {
    pixel.at[axis] = (pixel.at[axis] > 0 ? pixel.at[axis] : grid.size(axis)) - 1;
    return grid.pixel(pixel.at[THROUGH], pixel.at[DOWN], pixel.at[ACROSS]);
  }

  DEVICE bool counts(const Pixel& pixel, int axis) const {
    return pixel.at[THROUGH] + (axis == THROUGH) < scene[THROUGH] &&
           pixel.at[DOWN] + (axis == DOWN) < scene[DOWN] &&
           pixel.at[ACROSS] + (axis == ACROSS) < scene[ACROSS];
  }
};

// The recurrence at one pixel: v = w + α·Dx, and z = v less its projection onto the ball of radius
// γλ. The state w has, for each channel, one array per axis.
template <class T>
struct TvShrinkage {
  PeriodicTv term;
  Reflection pass;
  const T* const* x;
  T* const* state;

  DEVICE DualProjection<T> projection() const {
    return {term.grid.groupSize, T(pass.gamma * term.lambda)};
  }

  DEVICE T& w(Index c, const Pixel& pixel, int axis) const {
    return state[term.grid.rank * (c + 1) - AXES + axis][pixel.i];
  }

  DEVICE T v(Index c, const Pixel& pixel, int axis) const {
    const T difference = __ldg(x[c] + term.next(pixel, axis)) - __ldg(x[c] + pixel.i);
    return w(c, pixel, axis) + T(pass.relaxation * term.grid.weight(axis)) * difference;
  }

  // The projection's factor, for the set of coupled channels that starts at first
  DEVICE T factor(Index first, const Pixel& pixel) const {
    T squares = 0;
#pragma unroll 1
    for (Index c = first; c < first + term.grid.coupled && term.grid.groupSize > 1; c++) {
      forEachAxis(term.grid.rank, [&](int axis) {
        const T member = term.counts(pixel, axis) ? v(c, pixel, axis) : T(0);
        squares += member * member;
      });
    }
    return projection().factor(squares);
  }

  // v − z
  DEVICE T dual(T v, T factor, const Pixel& pixel, int axis) const {
    return term.counts(pixel, axis) ? projection()(v, factor) : T(0);
  }
};

// out = Dᵀt for the pass's result t, which is the previous t on each axis less the pixel's own
template <class T>
struct TvReflect {
  TvShrinkage<T> shrinkage;
  T* const* out;

  DEVICE void run() const {
    const PeriodicTv& term = shrinkage.term;
    term.grid.forEachPixel([&](Index first, const Pixel& pixel) {
      const T ownFactor = shrinkage.factor(first, pixel);
      T previousFactor[AXES] = {};
      forEachAxis(term.grid.rank, [&](int axis) {
        previousFactor[axis] = shrinkage.factor(first, term.previous(pixel, axis));
      });
      for (Index c = first; c < first + term.grid.coupled; c++) {
        T sum = 0;
        forEachAxis(term.grid.rank, [&](int axis) {
          sum += T(term.grid.weight(axis)) *
                 (result(c, term.previous(pixel, axis), axis, previousFactor[axis]) -
                  result(c, pixel, axis, ownFactor));
        });
        shrinkage.pass.store(sum, out[c] + pixel.i);
      }
    });
  }

  // The dual point is used as the projection gave it. Taken as v − z, it would carry rounding of
  // the size of v, and could leave its ball by more than the lower bound allows for.
  DEVICE T result(Index c, const Pixel& pixel, int axis, T factor) const {
    const T v = shrinkage.v(c, pixel, axis);
    const T dual = shrinkage.dual(v, factor, pixel, axis);
    return T(shrinkage.pass.scale) * (shrinkage.pass.advances ? v - 2 * dual : dual);
  }
};
KERNEL(TvReflect)

// w = v − αz. A thread touches the state of its own pixel alone.
template <class T>
struct TvAdvance {
  TvShrinkage<T> shrinkage;

  DEVICE void run() const {
    const TvGrid& grid = shrinkage.term.grid;
    const T alpha = T(shrinkage.pass.relaxation);
    grid.forEachPixel([&](Index first, const Pixel& pixel) {
      const T factor = shrinkage.factor(first, pixel);
      for (Index c = first; c < first + grid.coupled; c++) {
        forEachAxis(grid.rank, [&](int axis) {
          const T v = shrinkage.v(c, pixel, axis);
          shrinkage.w(c, pixel, axis) = v - alpha * (v - shrinkage.dual(v, factor, pixel, axis));
        });
      }
    });
  }
};
KERNEL(TvAdvance)

// Σ‖(Dx)ᵢ‖ over the scene
struct SceneVariation {
  double* partials;
  PeriodicTv term;
  const Widened* x;

  DEVICE void run() const {
    const TvGrid& grid = term.grid;
    double sum = 0;
    grid.forEachPixel([&](Index first, const Pixel& pixel) {
      double squares = 0;
      for (Index c = first; c < first + grid.coupled; c++) {
        const Widened u = x[c];
        forEachAxis(grid.rank, [&](int axis) {
          if (term.counts(pixel, axis)) {
            const double difference = grid.weight(axis) * (u[term.next(pixel, axis)] - u[pixel.i]);
            if (grid.groupSize == 1) {
              sum += fabs(difference);
            } else {
              squares += difference * difference;
            }
          }
        });
      }
      sum += sqrt(squares);
    });
    reduceBlock(sum, Add(), partials, 0);
  }
};
ENTRY(SceneVariation_f64, SceneVariation)
