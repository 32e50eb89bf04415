// Fourier transforms as a chain of passes, each from one pair of planes to another. A pass is a
// Stockham stage along the middle axis of an outer × n × inner array: it joins transforms of length
// `done`, `radix` at a time. The inverse is the transform of the conjugate, conjugated.
#pragma once

#include "fourier_planes.cuh"

// A pass has a line for each transform of length radix that it takes.
template <class T>
struct Stockham {
  Index lines;
  Divisor radix;
  Divisor inStride;   // Between the inputs of a line: n/radix·inner.
  Divisor outStride;  // Between its outputs: done·inner.
  Divisor inner;
  Index n;
  Index groups;     // n/(radix·done)
  Planes<T> roots;  // The n-th roots of unity.
  Index inverse;

  DEVICE unsigned start(unsigned line, Divisor stride) const {
    return line + stride.quotient(line) * stride.value * (radix.value - 1);
  }

  // Input q of a line is multiplied by the root q·twiddle.
  DEVICE unsigned twiddle(unsigned line) const {
    return inner.quotient(line - outStride.quotient(line) * outStride.value) * unsigned(groups);
  }
};

// The transform of R numbers in registers. An odd R takes its roots from the table, `step` apart.
template <class T, int R>
DEVICE void butterfly(Complex<T>* x, Planes<T> roots, unsigned step) {
  Complex<T> y[R];
  if constexpr (R % 2 == 0) {
    Complex<T> even[R / 2];
    Complex<T> odd[R / 2];
    unrolled<R / 2>([&](int k) {
      even[k] = x[2 * k];
      odd[k] = x[2 * k + 1];
    });
    if constexpr (R > 2) {
      butterfly<T, R / 2>(even, roots, 0);
      butterfly<T, R / 2>(odd, roots, 0);
    }
    unrolled<R / 2>([&](int k) {
      const int eighths = 8 * k / R;
      Complex<T> turned = eighths >= 2 ? odd[k].timesMinusI() : odd[k];
      turned =
          eighths % 2 == 1 ? (turned + turned.timesMinusI()) * T(0.70710678118654752440) : turned;
      y[k] = even[k] + turned;
      y[k + R / 2] = even[k] - turned;
    });
  } else {
    y[0] = x[0];
    unrolled<R - 1>([&](int q) { y[0] = y[0] + x[q + 1]; });
    // Outputs t and R − t share their products.
    unrolled<R / 2>([&](int t) {
      Complex<T> cosines = x[0];
      Complex<T> sines = {0, 0};
      unrolled<R / 2>([&](int q) {
        const int power = (t + 1) * (q + 1) % R;
        const Complex<T> w =
            roots[(power > R / 2 ? R - power : power) * step].conjugateIf(power > R / 2);
        cosines = cosines + (x[q + 1] + x[R - 1 - q]) * w.re;
        sines = sines + (x[q + 1] - x[R - 1 - q]) * w.im;
      });
      y[t + 1] = cosines - sines.timesMinusI();
      y[R - 1 - t] = cosines + sines.timesMinusI();
    });
  }
  unrolled<R>([&](int k) { x[k] = y[k]; });
}

// A step within shared memory, which splits transforms of length radix·span.
struct FourierSubstage {
  int radix;
  int rootStep;  // n/(radix·span)
  Divisor span;
};

// A pass with a radix of up to thousands. A block takes some lines into shared memory, transforms
// them there in place, by decimation in frequency, and finds the outputs by a table of places.
template <class T>
struct FourierPass {
  // FourierSteps.java has the same numbers.
  static constexpr int CAPACITY = 22528 / sizeof(T);
  static constexpr int MOST_LINES = 128;
  // With a shorter stride, neighbouring threads move along a line and not across the lines.
  static constexpr int SHORTEST_RUN = 32 / sizeof(T);

  // Element q of line l is number q·lines + l. The padding spreads strides over the banks.
  struct Shared {
    T re[CAPACITY + CAPACITY / 31];
    T im[CAPACITY + CAPACITY / 31];
    unsigned inStart[MOST_LINES];
    unsigned outStart[MOST_LINES];
    unsigned twiddle[MOST_LINES];

    DEVICE static unsigned padded(unsigned i) { return i + i / 32 + i / 1024; }
    DEVICE Complex<T> operator[](unsigned i) const { return {re[padded(i)], im[padded(i)]}; }
    DEVICE void set(unsigned i, Complex<T> value) {
      re[padded(i)] = value.re;
      im[padded(i)] = value.im;
    }
  };

  Stockham<T> stage;
  Divisor lines;  // Of one block.
  Index substageCount;
  const FourierSubstage* substages;
  const int* places;
  FourierInput<T> x;
  FourierOutput<T> y;

  DEVICE void run() const {
    __shared__ Shared shared;
    const T scale = T(y.scale);
    for (Index first = Index(blockIdx.x) * lines.value; first < stage.lines;
         first += Index(gridDim.x) * lines.value) {
      const unsigned count = stage.lines - first < lines.value ? stage.lines - first : lines.value;
      if (threadIdx.x < count) {
        const unsigned line = unsigned(first) + threadIdx.x;
        shared.inStart[threadIdx.x] = stage.start(line, stage.inStride);
        shared.outStart[threadIdx.x] = stage.start(line, stage.outStride);
        shared.twiddle[threadIdx.x] = stage.twiddle(line);
      }
      __syncthreads();  // The lines are located.
      load(shared, count);
      for (int s = 0; s < substageCount; s++) {
        __syncthreads();  // The last substage is whole.
        split(shared, substages[s]);
      }
      __syncthreads();  // The lines are transformed.
      const unsigned size = lines.value * stage.radix.value;
      for (unsigned cell = threadIdx.x; cell < size; cell += THREADS) {
        const Cell at = locate(cell, stage.outStride);
        if (at.line < count) {
          const Complex<T> value = shared[__ldg(places + at.q) * lines.value + at.line];
          y.set(shared.outStart[at.line] + at.q * stage.outStride.value,
                value.conjugateIf(stage.inverse), scale);
        }
      }
      __syncthreads();  // The lines are free.
    }
  }

 private:
  struct Cell {
    unsigned line;
    unsigned q;
  };

  DEVICE Cell locate(unsigned cell, Divisor stride) const {
    const bool alongLine = stride.value < SHORTEST_RUN;
    const Divisor inner = alongLine ? stage.radix : lines;
    const unsigned major = inner.quotient(cell);
    const unsigned minor = cell - major * inner.value;
    return alongLine ? Cell{major, minor} : Cell{minor, major};
  }

  // Reads several numbers before it stores any, so that their journeys from memory overlap.
  DEVICE void load(Shared& shared, unsigned count) const {
    constexpr int AHEAD = 4;
    const unsigned size = lines.value * stage.radix.value;
    const bool twiddled = stage.outStride.value != stage.inner.value;
    x.with([&](auto read) {
      for (unsigned cell = threadIdx.x; cell < size; cell += AHEAD * THREADS) {
        Cell at[AHEAD];
        Complex<T> values[AHEAD];
        unrolled<AHEAD>([&](int k) {
          // Past the end a thread repeats the last cell, and past the last line that line.
          at[k] = locate(cell + k * THREADS < size ? cell + k * THREADS : size - 1, stage.inStride);
          const unsigned line = at[k].line < count ? at[k].line : count - 1;
          values[k] = read(shared.inStart[line] + at[k].q * stage.inStride.value)
                          .conjugateIf(stage.inverse);
          if (twiddled) {
            values[k] = values[k] * stage.roots[at[k].q * shared.twiddle[line]];
          }
        });
        unrolled<AHEAD>([&](int k) {
          if (cell + k * THREADS < size) {
            shared.set(at[k].q * lines.value + at[k].line, values[k]);
          }
        });
      }
    });
  }

  DEVICE void split(Shared& shared, FourierSubstage substage) const {
    switch (substage.radix) {
      case 2:
        return split<2>(shared, substage);
      case 3:
        return split<3>(shared, substage);
      case 4:
        return split<4>(shared, substage);
      case 5:
        return split<5>(shared, substage);
      case 7:
        return split<7>(shared, substage);
      default:
        return split<8>(shared, substage);
    }
  }

  template <int R>
  DEVICE void split(Shared& shared, FourierSubstage substage) const {
    const unsigned leg = substage.span.value * lines.value;
    const unsigned count = stage.radix.value / R * lines.value;
#pragma unroll 1
    for (unsigned job = threadIdx.x; job < count; job += THREADS) {
      const unsigned b = lines.quotient(job);
      const unsigned group = substage.span.quotient(b);
      const unsigned start = job + group * (R - 1) * leg;
      const unsigned root = (b - group * substage.span.value) * substage.rootStep;
      Complex<T> v[R];
      unrolled<R>([&](int q) { v[q] = shared[start + q * leg]; });
      butterfly<T, R>(v, stage.roots, unsigned(stage.n) / R);
      if (substage.span.value > 1) {
        // Only the powers 1, 2 and 4 of the root come from the table.
        Complex<T> w[R] = {};
        unrolled<R - 1>([&](int k) {
          const int t = k + 1;
          const int high = t >= 4 ? 4 : t >= 2 ? 2 : 1;
          w[t] = t == high ? stage.roots[t * root] : w[high] * w[t - high];
          v[t] = v[t] * w[t];
        });
      }
      unrolled<R>([&](int q) { shared.set(start + q * leg, v[q]); });
    }
  }
};
KERNEL(FourierPass)

// A pass whose radix is a larger prime, or 1 for a copy. A thread sums one output, so that its
// registers do not grow with the radix.
template <class T>
struct FourierPrimePass {
  Stockham<T> stage;
  FourierInput<T> x;
  FourierOutput<T> y;

  DEVICE void run() const {
    const unsigned n = unsigned(stage.n);
    const T scale = T(y.scale);
    x.with([&](auto read) {
      forEach(stage.lines * stage.radix.value, [&](Index i) {
        const unsigned row = stage.outStride.quotient(i);
        const unsigned group = stage.radix.quotient(row);
        const unsigned line = unsigned(i) - (row - group) * stage.outStride.value;
        const unsigned from = stage.start(line, stage.inStride);
        const unsigned step =
            stage.twiddle(line) + (row - group * stage.radix.value) * stage.radix.quotient(n);
        Complex<T> sum = read(from).conjugateIf(stage.inverse);
        unsigned root = 0;
#pragma unroll 1
        for (unsigned q = 1; q < stage.radix.value; q++) {
          root += step;
          root -= root >= n ? n : 0;
          sum = sum + read(from + q * stage.inStride.value).conjugateIf(stage.inverse) *
                          stage.roots[root];
        }
        y.set(i, sum.conjugateIf(stage.inverse), scale);
      });
    });
  }
};
KERNEL(FourierPrimePass)
