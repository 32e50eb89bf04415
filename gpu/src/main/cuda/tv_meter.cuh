// The sums of the duality gap of g(u) + λ·Σ‖(∇u)ᵢ‖, in one pass and all in double.
#pragma once

#include "total_variation.cuh"
#include "tree.cuh"

// The slices, and the rows of each, that belong to other pieces of a larger image.
struct Margins {
  Index before;
  Index behind;
  Index above;
  Index below;

  DEVICE bool exclude(const TvGrid& grid, const Pixel& pixel) const {
    return pixel.at[THROUGH] < before || pixel.at[THROUGH] >= grid.extent[THROUGH] - behind ||
           pixel.at[DOWN] < above || pixel.at[DOWN] >= grid.extent[DOWN] - below;
  }
};

// With u projected onto the domain of g, and y = −scale·∇ᵀp, the sums are g(u), Σ‖(∇u)ᵢ‖ and
// −g*(y) for the bounding g. The maxima are of ‖pᵢ‖, yᵢ and |yᵢ|, each at least 0.
//
// PLAIN is for g = ½‖u − f‖² in both, and leaves out the maxima of y. Its closed forms save a
// division and the clamps, which matters on the many GPUs that are slow in double.
template <class T, bool PLAIN>
struct TvSums {
  double* partials;
  TvGrid grid;
  Margins margins;
  PixelFit fit;
  PixelFit bounding;
  double scale;
  const Widened* data;
  const TvChannel<T>* state;

  DEVICE void run() const {
    double value = 0;
    double variation = 0;
    double dual = 0;
    double largestSquare = 0;
    double largest = 0;
    double largestMagnitude = 0;
    grid.forEachPixel([&](Index first, const Pixel& pixel) {
      if (margins.exclude(grid, pixel)) {
        return;
      }
      double gradientSquare = 0;
      double fieldSquare = 0;
      for (Index c = first; c < first + grid.coupled; c++) {
        const TvChannel<T> channel = state[c];
        const Widened exact = data[c];
        const auto image = [&](Index i) {
          return PLAIN ? channel.u[i] : fit.project(exact[i], channel.u[i]);
        };
        const double f = exact[pixel.i];
        const double u = image(pixel.i);
        const double y = -scale * channel.template adjoint<double>(grid, grid.rank, pixel);
        value += PLAIN ? (u - f) * (u - f) / 2 : fit.value(f, u);
        dual -= PLAIN ? y * (f + y / 2) : bounding.conjugate(f, y);
        largest = Larger()(largest, y);
        largestMagnitude = Larger()(largestMagnitude, fabs(y));
        forEachAxis(grid.rank, [&](int axis) {
          const double difference =
              grid.isLast(pixel, axis)
                  ? 0
                  : grid.weight(axis) * (image(pixel.i + grid.stride(axis)) - u);
          const double p = channel.p[axis][pixel.i];
          if (grid.groupSize == 1) {
            variation += fabs(difference);
            fieldSquare = Larger()(fieldSquare, p * p);
          } else {
            gradientSquare += difference * difference;
            fieldSquare += p * p;
          }
        });
      }
      variation += sqrt(gradientSquare);
      largestSquare = Larger()(largestSquare, fieldSquare);
    });
    reduceBlock(value, Add(), partials, 0);
    reduceBlock(variation, Add(), partials, 1);
    reduceBlock(dual, Add(), partials, 2);
    reduceBlock(sqrt(largestSquare), Larger(), partials, 3);
    if (!PLAIN) {
      reduceBlock(largest, Larger(), partials, 4);
      reduceBlock(largestMagnitude, Larger(), partials, 5);
    }
  }
};

template <class T>
using TvMeasure = TvSums<T, false>;
KERNEL(TvMeasure)

template <class T>
using PlainTvMeasure = TvSums<T, true>;
KERNEL(PlainTvMeasure)
