// Direct convolution and wavelet steps on three axes, with a thread for each output.
#pragma once

#include "launch.cuh"

struct Triple {
  Index planes;
  Index rows;
  Index columns;

  DEVICE Index index(Index plane, Index row, Index column) const {
    return (plane * rows + row) * columns + column;
  }

  DEVICE Triple locate(Index i) const {
    const Index line = quotient(i, columns);
    const Index plane = quotient(line, rows);
    return {plane, line - plane * rows, i - line * columns};
  }
};

// Where a coordinate falls on an axis that wraps round, or −1 outside one that does not.
DEVICE Index foldOnAxis(Index coordinate, Index extent, bool periodic) {
  if (coordinate >= 0 && coordinate < extent) {
    return coordinate;
  }
  if (!periodic) {
    return -1;
  }
  return coordinate >= 0 ? unsigned(coordinate) % unsigned(extent)
                         : extent - 1 - unsigned(-1 - coordinate) % unsigned(extent);
}

// outᵢ = Σₖ tapsₖ·x[i + origin − k]
template <class T>
struct Convolve {
  Index count;
  Triple in;
  Triple kernel;
  Triple result;
  Triple origin;
  Index periodic;
  const T* x;
  const T* taps;
  T* out;

  DEVICE void run() const {
    forEach(count, [&](Index i) {
      const Triple at = result.locate(i);
      T sum = 0;
      for (Index a = 0; a < kernel.planes; a++) {
        const Index plane = foldOnAxis(at.planes + origin.planes - a, in.planes, periodic);
        for (Index b = 0; plane >= 0 && b < kernel.rows; b++) {
          const Index row = foldOnAxis(at.rows + origin.rows - b, in.rows, periodic);
          for (Index c = 0; row >= 0 && c < kernel.columns; c++) {
            const Index column = foldOnAxis(at.columns + origin.columns - c, in.columns, periodic);
            if (column >= 0) {
              sum += taps[kernel.index(a, b, c)] * x[in.index(plane, row, column)];
            }
          }
        }
      }
      out[i] = sum;
    });
  }
};
KERNEL(Convolve)

// One level along an axis of n samples in the active corner, or its transpose. With m = ⌊n/2⌋, the
// coefficients are m lows, the last sample if n is odd, and m highs.
template <class T>
struct WaveletStep {
  Index count;
  Triple whole;
  Triple active;
  Index axis;
  Index n;
  Index stride;
  Index transposed;
  Index taps;
  const double* h;
  const T* x;
  T* out;

  DEVICE T g(Index k) const { return T(k % 2 == 0 ? h[taps - 1 - k] : -h[taps - 1 - k]); }

  DEVICE void run() const {
    const Index m = n / 2;
    forEach(count, [&](Index i) {
      const Triple at = active.locate(i);
      const Index j = axis == 0 ? at.planes : axis == 1 ? at.rows : at.columns;
      const Index position = whole.index(at.planes, at.rows, at.columns);
      const T* line = x + (position - j * stride);
      T sum = 0;
      if (n % 2 == 1 && j == (transposed ? n - 1 : m)) {
        sum = line[(transposed ? m : n - 1) * stride];
      } else if (transposed) {
        for (Index k = j % 2; k < taps; k += 2) {
          const Index source = foldOnAxis((j - k) / 2, m, true);
          sum += T(h[k]) * line[source * stride] + g(k) * line[(n - m + source) * stride];
        }
      } else {
        const Index first = 2 * (j < m ? j : j - (n - m));
        for (Index k = 0; k < taps; k++) {
          sum += (j < m ? T(h[k]) : g(k)) * line[foldOnAxis(first + k, 2 * m, true) * stride];
        }
      }
      out[position] = sum;
    });
  }
};
KERNEL(WaveletStep)
