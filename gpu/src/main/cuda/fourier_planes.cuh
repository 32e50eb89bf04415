// Complex arrays as two planes, and the ways in which a pass of a transform reads and writes them.
#pragma once

#include "launch.cuh"

template <class T>
struct Complex {
  T re;
  T im;

  DEVICE Complex operator+(Complex b) const { return {re + b.re, im + b.im}; }
  DEVICE Complex operator-(Complex b) const { return {re - b.re, im - b.im}; }
  DEVICE Complex operator*(T b) const { return {re * b, im * b}; }
  DEVICE Complex operator*(Complex b) const {
    return {re * b.re - im * b.im, re * b.im + im * b.re};
  }
  DEVICE Complex timesMinusI() const { return {im, -re}; }
  DEVICE Complex conjugateIf(bool flag) const { return {re, flag ? -im : im}; }
};

template <class T>
struct Planes {
  const T* re;
  const T* im;

  DEVICE Complex<T> operator[](unsigned i) const { return {re[i], im[i]}; }
};

// The element-wise steps of a transform happen as the next pass reads its input, and so cost no
// pass of their own. A real array of rows × n is taken as complex rows, `pairs` of them: its first
// rows are their real parts, and the rest their imaginary parts.
template <class T>
struct FourierInput {
  // FourierSteps.java has the same order.
  enum Kind : Index { PLAIN, PACKED, SPLIT, JOINED, CHIRPED };

  Kind kind;
  Divisor width;  // The length of the axis as the pass sees it, where n is that in memory.
  Divisor inner;
  Index n;
  Index rows;
  Planes<T> factors;
  Index conjugatesFactors;
  Planes<T> x;

  // Calls body(read) with the function read(i), so that a loop need not choose it anew.
  template <class Body>
  DEVICE void with(Body body) const {
    switch (kind) {
      case PACKED:
        return body([&](unsigned i) { return packed(i); });
      case SPLIT:
        return body([&](unsigned i) { return split(i); });
      case JOINED:
        return body([&](unsigned i) { return joined(i); });
      case CHIRPED:
        return body([&](unsigned i) { return chirped(i); });
      default:
        return body([&](unsigned i) { return x[i]; });
    }
  }

 private:
  DEVICE unsigned pairs() const { return unsigned(rows + 1) / 2; }

  DEVICE Complex<T> packed(unsigned i) const {
    const unsigned other = pairs() * unsigned(n) + i;
    return {x.re[i], other < unsigned(rows * n) ? x.re[other] : T(0)};
  }

  // From the transforms Z of packed rows, with u = Zₖ and v = Z₋ₖ, the half spectra (u + conj v)/2
  // of the first rows and (u − conj v)/2i of the rest.
  DEVICE Complex<T> split(unsigned i) const {
    const unsigned row = width.quotient(i);
    const unsigned k = i - row * width.value;
    const bool first = row < pairs();
    const unsigned start = (first ? row : row - pairs()) * unsigned(n);
    const Complex<T> u = x[start + k];
    const Complex<T> v = x[start + (k == 0 ? 0 : unsigned(n) - k)].conjugateIf(true);
    return (first ? u + v : (u - v).timesMinusI()) * T(0.5);
  }

  // The reverse of split. The frequencies 0 and n/2 of a real row are taken to be real.
  DEVICE Complex<T> joined(unsigned i) const {
    const unsigned row = width.quotient(i);
    const unsigned k = i - row * width.value;
    const unsigned kept = width.value / 2 + 1;
    const unsigned from = row * kept + (k < kept ? k : width.value - k);
    const T sign = k == 0 || 2 * k == width.value ? 0 : k < kept ? 1 : -1;
    const Complex<T> a = x[from];
    const Complex<T> b = row + pairs() < rows ? x[from + pairs() * kept] : Complex<T>{0, 0};
    return {a.re - sign * b.im, sign * a.im + b.re};
  }

  // factorₖ·xₖ along the middle axis of an outer × n × inner array, cut or padded with zeros
  DEVICE Complex<T> chirped(unsigned i) const {
    const unsigned row = inner.quotient(i);
    const unsigned slab = width.quotient(row);
    const unsigned k = row - slab * width.value;
    const unsigned from = (slab * unsigned(n) + k) * inner.value + (i - row * inner.value);
    return k < n ? x[from] * factors[k].conjugateIf(conjugatesFactors) : Complex<T>{0, 0};
  }
};

// Only so many imaginary parts are written, since a real array may have an odd number of rows.
template <class T>
struct FourierOutput {
  T* re;
  T* im;
  Index imaginary;
  double scale;

  DEVICE void set(unsigned i, Complex<T> value, T factor) const {
    re[i] = factor * value.re;
    if (i < imaginary) {
      im[i] = factor * value.im;
    }
  }
};

// out = a·b
template <class T>
struct ComplexProduct {
  Index count;
  Planes<T> a;
  Planes<T> b;
  Index conjugatesB;
  T* re;
  T* im;

  DEVICE void run() const {
    forEach(count, [&](Index i) {
      const Complex<T> product = a[i] * b[i].conjugateIf(conjugatesB);
      re[i] = product.re;
      im[i] = product.im;
    });
  }
};
KERNEL(ComplexProduct)
