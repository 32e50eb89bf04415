// What the kernels of the total variation Σ‖(∇u)ᵢ‖ share: the grid, the groups of differences that
// have one norm, and the projection of the dual field.
#pragma once

#include <cmath>

#include "launch.cuh"

// Between slices, down the columns, and along the rows. An image is one slice, and lacks the first.
constexpr int THROUGH = 0;
constexpr int DOWN = 1;
constexpr int ACROSS = 2;
constexpr int AXES = 3;

// Array lengths fit in 31 bits, and narrow indices leave registers for more blocks.
struct Pixel {
  unsigned at[AXES];
  unsigned i;
};

struct TvGrid {
  Index rank;
  Index extent[AXES];
  double sliceWeight;  // The factor in ∇ on differences between slices.
  Index channels;
  Index groupSize;  // How many consecutive differences share a norm: 1, or a multiple of the rank.
  Index coupled;    // How many consecutive channels those tie together.

  DEVICE unsigned size(int axis) const { return unsigned(extent[axis]); }

  DEVICE unsigned stride(int axis) const {
    return axis == ACROSS ? 1 : axis == DOWN ? size(ACROSS) : size(DOWN) * size(ACROSS);
  }

  DEVICE double weight(int axis) const { return axis == THROUGH ? sliceWeight : 1; }

  DEVICE Pixel pixel(unsigned z, unsigned y, unsigned x) const {
    return {{z, y, x}, (z * size(DOWN) + y) * size(ACROSS) + x};
  }

  DEVICE bool isLast(const Pixel& pixel, int axis) const {
    return pixel.at[axis] == size(axis) - 1;
  }

  // Calls body(first, pixel) for each pixel of each set of coupled channels, which starts at first.
  template <class Body>
  DEVICE void forEachPixel(Body body) const {
    const Index pixels = extent[THROUGH] * stride(THROUGH);
    forEach(pixels * quotient(channels, coupled), [&](Index job) {
      const Index set = job < pixels ? 0 : job / pixels;
      const unsigned i = unsigned(job - set * pixels);
      const unsigned line = i / size(ACROSS);
      const unsigned z = rank == 3 ? line / size(DOWN) : 0;
      body(set * coupled, Pixel{{z, line - z * size(DOWN), i - line * size(ACROSS)}, i});
    });
  }
};

// The axis is a constant in each call, so arrays that it indexes stay in registers.
template <class Body>
DEVICE void forEachAxis(Index rank, Body body) {
  if (rank == 3) {
    body(THROUGH);
  }
  body(DOWN);
  body(ACROSS);
}

// The projection of a group of the dual field onto the ball ‖p‖ ≤ radius. A group of one is
// clamped.
template <class T>
struct DualProjection {
  Index groupSize;
  T radius;

  // What the members of a group have in common, given Σp²
  DEVICE T factor(T squares) const {
    if (groupSize == 1) {
      return 1;
    }
    const T norm = sqrt(squares);
    return norm <= radius ? T(1) : radius / norm;
  }

  DEVICE T operator()(T p, T factor) const {
    return groupSize == 1 ? clamped(p, -radius, radius) : factor * p;
  }
};
