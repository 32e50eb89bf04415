// One block's tile of a matrix product, shared by GEMM and by the kernel matrices.
#pragma once

#include "launch.cuh"

// The threads of a block form a square with this side.
constexpr int SIDE = 16;
static_assert(SIDE * SIDE == THREADS, "One thread for each cell of the square.");

// A factor as `count` vectors of the product's depth: rows of op(A), or columns of op(B). One of
// the two strides is 1.
template <class T>
struct Factor {
  const T* values;
  const int* chosen;  // Which vectors to take, or null for all. It needs a depthStride of 1.
  Index count;
  Index vectorStride;
  Index depthStride;
};

// Four neighbours in memory, which one instruction moves.
constexpr int QUAD = 4;

template <class T>
struct alignas(16) Quad {
  T at[QUAD];
};

// Carries SIZE vectors of a factor to shared memory, a panel of DEPTH elements at a time, by way of
// registers. Each thread takes a quad, in whichever direction is contiguous in global memory.
template <class T, int SIZE>
class PanelReader {
 public:
  static constexpr int DEPTH = QUAD * THREADS / SIZE;
  // The spare quad spreads over the banks the stores of a warp that runs along the depth.
  using Panel = Quad<T>[DEPTH][SIZE / QUAD + 1];

  DEVICE PanelReader(const Factor<T>& factor, unsigned first, unsigned from) : factor(factor) {
    const unsigned v = first + vector();
    const int left = int(factor.count) - int(v);
    inside = left <= 0 ? 0 : isAlongDepth() || left > QUAD ? QUAD : left;
    const unsigned start = factor.chosen && inside > 0 ? factor.chosen[v] : v;
    // Offsets within an array fit in 31 bits, which halves the registers that they take.
    next = start * unsigned(factor.vectorStride) + (from + level()) * unsigned(factor.depthStride);
  }

  // Reads zero past the edges and past the depth that is left, so a partial tile needs no other
  // code.
  DEVICE void fetch(int depthLeft) {
    const int ahead = depthLeft - int(level());
    const int count = ahead <= 0 ? 0 : isAlongDepth() && ahead < inside ? ahead : inside;
    const T* source = factor.values + next;
    if (count == QUAD && reinterpret_cast<Index>(source) % alignof(Quad<T>) == 0) {
      held = *reinterpret_cast<const Quad<T>*>(source);
    } else {
      unrolled<QUAD>([&](int e) { held.at[e] = e < count ? __ldg(source + e) : T(0); });
    }
    next += DEPTH * unsigned(factor.depthStride);
  }

  DEVICE void store(Panel& panel) const {
    if (isAlongDepth()) {
      unrolled<QUAD>(
          [&](int e) { panel[level() + e][vector() / QUAD].at[vector() % QUAD] = held.at[e]; });
    } else {
      panel[level()][vector() / QUAD] = held;
    }
  }

 private:
  const Factor<T> factor;
  unsigned next;
  int inside;
  Quad<T> held;

  DEVICE bool isAlongDepth() const { return factor.depthStride == 1; }

  DEVICE unsigned vector() const {
    return isAlongDepth() ? threadIdx.x / (DEPTH / QUAD) : threadIdx.x % (SIZE / QUAD) * QUAD;
  }

  DEVICE unsigned level() const {
    return isAlongDepth() ? threadIdx.x % (DEPTH / QUAD) * QUAD : threadIdx.x / (SIZE / QUAD);
  }
};

// Each thread holds R × R entries in registers. Its rows and its columns come in quads that lie
// SIDE quads apart, so that a warp reads shared memory without bank conflicts.
template <class T, int R>
struct Tile {
  static constexpr int SIZE = SIDE * R;
  using Reader = PanelReader<T, SIZE>;

  unsigned top;
  unsigned left;
  T entries[R][R];

  DEVICE Tile(unsigned top, unsigned left) : top(top), left(left), entries{} {}

  DEVICE unsigned row(int i) const { return top + place(threadIdx.x / SIDE, i); }
  DEVICE unsigned column(int j) const { return left + place(threadIdx.x % SIDE, j); }

  // Calls body(entry, row, column) for this thread's entries within the matrix.
  template <class Body>
  DEVICE void forEachEntry(unsigned rows, unsigned columns, Body body) {
    unrolled<R>([&](int i) {
      unrolled<R>([&](int j) {
        if (row(i) < rows && column(j) < columns) {
          body(entries[i][j], row(i), column(j));
        }
      });
    });
  }

  // Each entry is one chain of multiply-adds in order of depth, wherever it lies in a tile.
  DEVICE void multiply(const Factor<T>& a, const Factor<T>& b, unsigned from, unsigned to) {
    __shared__ typename Reader::Panel panelsA[2];
    __shared__ typename Reader::Panel panelsB[2];
    Reader readerA(a, top, from);
    Reader readerB(b, left, from);
    readerA.fetch(to - from);
    readerB.fetch(to - from);
    // With two panels for each factor, one barrier a step is enough.
    for (int depth = to - from, turn = 0; depth > 0; depth -= Reader::DEPTH, turn ^= 1) {
      readerA.store(panelsA[turn]);
      readerB.store(panelsB[turn]);
      __syncthreads();  // The panels are whole.
      // The next panels travel from global memory while these are multiplied.
      readerA.fetch(depth - Reader::DEPTH);
      readerB.fetch(depth - Reader::DEPTH);
      unrolled<Reader::DEPTH>([&](int k) {
        addOuterProduct(panelsA[turn][k] + threadIdx.x / SIDE,
                        panelsB[turn][k] + threadIdx.x % SIDE);
      });
    }
    __syncthreads();  // The panels are free.
  }

 private:
  DEVICE static unsigned place(unsigned cell, int i) {
    return (i / QUAD * SIDE + cell) * QUAD + i % QUAD;
  }

  DEVICE void addOuterProduct(const Quad<T>* a, const Quad<T>* b) {
    Quad<T> x[R / QUAD];
    Quad<T> y[R / QUAD];
    unrolled<R / QUAD>([&](int q) {
      x[q] = a[q * SIDE];
      y[q] = b[q * SIDE];
    });
    unrolled<R>([&](int i) {
      unrolled<R>(
          [&](int j) { entries[i][j] += x[i / QUAD].at[i % QUAD] * y[j / QUAD].at[j % QUAD]; });
    });
  }
};

// Shares the tiles of a rows × columns matrix among the blocks, each in so many parts, and calls
// body(tile, part).
template <class Tile, class Body>
DEVICE void forEachTile(Index rows, Index columns, unsigned parts, Body body) {
  const unsigned across = unsigned(ceilDiv(columns, Tile::SIZE));
  const unsigned count = unsigned(ceilDiv(rows, Tile::SIZE)) * across;
  for (unsigned job = blockIdx.x; job < count * parts; job += gridDim.x) {
    const unsigned part = job / count;
    const unsigned down = (job - part * count) / across;
    Tile tile(down * Tile::SIZE, (job - part * count - down * across) * Tile::SIZE);
    body(tile, part);
  }
}
