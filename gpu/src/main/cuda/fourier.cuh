// Fourier transforms as a chain of steps, each from one pair of planes to another. A step works
// along the middle axis of an outer × n × inner array. A sign of −1 conjugates its table, for the
// inverse.
#pragma once

#include "launch.cuh"

template <class T>
struct Complex {
  T re;
  T im;

  DEVICE Complex operator+(Complex b) const { return {re + b.re, im + b.im}; }
  DEVICE Complex operator-(Complex b) const { return {re - b.re, im - b.im}; }
  DEVICE Complex operator*(Complex b) const {
    return {re * b.re - im * b.im, re * b.im + im * b.re};
  }
};

template <class T>
struct Source {
  const T* re;
  const T* im;

  DEVICE Complex<T> operator[](Index i) const { return {re[i], im[i]}; }
};

template <class T>
struct SignedSource {
  const T* re;
  const T* im;
  double sign;

  DEVICE Complex<T> operator[](Index i) const { return {re[i], T(sign) * im[i]}; }
};

template <class T>
struct ScaledTarget {
  T* re;
  T* im;
  double scale;

  DEVICE void set(Index i, Complex<T> value) const {
    re[i] = T(scale) * value.re;
    im[i] = T(scale) * value.im;
  }
};

// The coordinates of a position in an outer × extent × inner array.
struct AxisPlace {
  Index slab;
  Index k;
  Index column;

  DEVICE AxisPlace(Index i, Index extent, Index inner) {
    const Index row = quotient(i, inner);
    slab = quotient(row, extent);
    k = row - slab * extent;
    column = i - row * inner;
  }
};

// A Stockham stage, which joins transforms of length `done`, `radix` at a time. The table has the
// n-th roots of unity. For a radix of 2 or 4, a thread takes a butterfly.
template <class T>
struct FourierEvenStage {
  Index count;
  Index n;
  Index inner;
  Index radix;
  Index done;
  SignedSource<T> w;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    const Index part = quotient(n, radix);
    const Index groups = quotient(part, done);
    forEach(count, [&](Index i) {
      const AxisPlace at(i, part, inner);
      const Index group = quotient(at.k, done);
      const Index k = at.k - group * done;
      const Index from = (at.slab * n + at.k) * inner + at.column;
      const Index to = (at.slab * n + group * done * radix + k) * inner + at.column;
      const auto input = [&](Index q) { return x[from + q * part * inner] * w[q * k * groups]; };
      const Index leg = done * inner;
      const Complex<T> x0 = x[from];
      const Complex<T> x1 = input(1);
      if (radix == 2) {
        y.set(to, x0 + x1);
        y.set(to + leg, x0 - x1);
        return;
      }
      const Complex<T> x2 = input(2);
      const Complex<T> x3 = input(3);
      const Complex<T> turned = (x1 - x3) * Complex<T>{0, T(-w.sign)};
      y.set(to, (x0 + x2) + (x1 + x3));
      y.set(to + leg, (x0 - x2) + turned);
      y.set(to + 2 * leg, (x0 + x2) - (x1 + x3));
      y.set(to + 3 * leg, (x0 - x2) - turned);
    });
  }
};
KERNEL(FourierEvenStage)

// The same for any radix. A thread sums one output, so that its registers do not grow with the
// radix.
template <class T>
struct FourierStage {
  Index count;
  Index n;
  Index inner;
  Index radix;
  Index done;
  SignedSource<T> w;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    const Index part = quotient(n, radix);
    const Index groups = quotient(part, done);
    forEach(count, [&](Index i) {
      const AxisPlace at(i, n, inner);
      const Index group = quotient(at.k, done * radix);
      const Index k = at.k - group * done * radix;
      const Index first = group * done + k - quotient(k, done) * done;
      const Index from = (at.slab * n + first) * inner + at.column;
      Complex<T> sum = x[from];
      Index root = 0;
#pragma unroll 1
      for (Index q = 1; q < radix; q++) {
        root += k * groups;
        root -= root >= n ? n : 0;
        sum = sum + x[from + q * part * inner] * w[root];
      }
      y.set(i, sum);
    });
  }
};
KERNEL(FourierStage)

// yₖ = wₖ·xₖ, with the axis cut or padded with zeros from length n to m
template <class T>
struct FourierChirp {
  Index count;
  Index n;
  Index m;
  Index inner;
  SignedSource<T> w;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    forEach(count, [&](Index i) {
      const AxisPlace at(i, m, inner);
      const Index from = (at.slab * n + at.k) * inner + at.column;
      y.set(i, at.k < n ? x[from] * w[at.k] : Complex<T>{0, 0});
    });
  }
};
KERNEL(FourierChirp)

// The first `count` of a real array's numbers become real parts, and the rest imaginary parts.
template <class T>
struct FourierPack {
  Index count;
  Index size;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    forEach(count, [&](Index i) {
      y.set(i, {x.re[i], count + i < size ? x.re[count + i] : T(0)});
    });
  }
};
KERNEL(FourierPack)

// The reverse of FourierPack.
template <class T>
struct FourierUnpack {
  Index size;
  Index count;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    forEach(size, [&](Index i) { y.re[i] = T(y.scale) * (i < count ? x.re[i] : x.im[i - count]); });
  }
};
KERNEL(FourierUnpack)

// From the transforms Z of packed rows, with u = Zₖ and v = Z₋ₖ, the half spectra (u + conj v)/2 of
// the first `pairs` rows and (u − conj v)/2i of the rest.
template <class T>
struct FourierSplit {
  Index count;
  Index n;
  Index pairs;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    forEach(count, [&](Index i) {
      const AxisPlace at(i, n / 2 + 1, 1);
      const bool first = at.slab < pairs;
      const Index row = (first ? at.slab : at.slab - pairs) * n;
      const Complex<T> u = x[row + at.k];
      const Complex<T> v = x[row + (at.k == 0 ? 0 : n - at.k)];
      const T re = first ? u.re + v.re : u.im + v.im;
      const T im = first ? u.im - v.im : v.re - u.re;
      y.set(i, {T(0.5) * re, T(0.5) * im});
    });
  }
};
KERNEL(FourierSplit)

// The reverse of FourierSplit. The frequencies 0 and n/2 of a real row are taken to be real.
template <class T>
struct FourierJoin {
  Index count;
  Index n;
  Index pairs;
  Index rows;
  Source<T> x;
  ScaledTarget<T> y;

  DEVICE void run() const {
    const Index kept = n / 2 + 1;
    forEach(count, [&](Index i) {
      const AxisPlace at(i, n, 1);
      const Index from = at.slab * kept + (at.k < kept ? at.k : n - at.k);
      const T sign = at.k == 0 || 2 * at.k == n ? 0 : at.k < kept ? 1 : -1;
      const Complex<T> a = x[from];
      const Complex<T> b = at.slab + pairs < rows ? x[from + pairs * kept] : Complex<T>{0, 0};
      y.set(i, {a.re - sign * b.im, sign * a.im + b.re});
    });
  }
};
KERNEL(FourierJoin)

// out = a·b
template <class T>
struct ComplexProduct {
  Index count;
  Source<T> a;
  SignedSource<T> b;
  ScaledTarget<T> out;

  DEVICE void run() const {
    forEach(count, [&](Index i) { out.set(i, a[i] * b[i]); });
  }
};
KERNEL(ComplexProduct)
