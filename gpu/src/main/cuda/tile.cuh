// One block's tile of a matrix product, shared by GEMM and by the kernel matrices.
#pragma once

#include "launch.cuh"

// The threads of a block form a square with this side.
constexpr int SIDE = 16;
static_assert(SIDE * SIDE == THREADS, "One thread for each cell of the square.");

// A factor as `count` vectors of the product's depth: rows of op(A), or columns of op(B).
template <class T>
struct Factor {
  const T* values;
  const int* chosen;  // Which vectors to take, or null for all in order.
  Index count;
  Index vectorStride;
  Index depthStride;
};

// Carries SIZE vectors of a factor to shared memory, a panel of DEPTH elements at a time, by way of
// registers. Neighbouring threads follow whichever direction is contiguous in global memory.
template <class T, int SIZE>
class PanelReader {
 public:
  static constexpr int LOADS = 4;
  static constexpr int DEPTH = LOADS * THREADS / SIZE;
  // Spreads over all banks the stores of a warp that runs along the depth.
  static constexpr int PITCH = SIZE + WARP / DEPTH;

  DEVICE PanelReader(const Factor<T>& factor, Index first) : factor(factor) {
#pragma unroll
    for (int load = 0; load < LOADS; load++) {
      const Index v = first + vector(load);
      starts[load] = OUTSIDE;
      if (v < factor.count) {
        starts[load] = unsigned((factor.chosen ? factor.chosen[v] : v) * factor.vectorStride);
      }
    }
  }

  // Reads zero past the edges, so that a partial tile needs no other code.
  DEVICE void fetch(unsigned done, unsigned depth) {
#pragma unroll
    for (int load = 0; load < LOADS; load++) {
      const unsigned k = done + level(load);
      const unsigned offset = starts[load] + k * unsigned(factor.depthStride);
      held[load] = starts[load] != OUTSIDE && k < depth ? __ldg(factor.values + offset) : T(0);
    }
  }

  DEVICE void store(T (*panel)[PITCH]) const {
#pragma unroll
    for (int load = 0; load < LOADS; load++) {
      panel[level(load)][vector(load)] = held[load];
    }
  }

 private:
  // Offsets within an array fit in 31 bits, which halves the registers that they take.
  static constexpr unsigned OUTSIDE = ~0u;

  const Factor<T> factor;
  unsigned starts[LOADS];
  T held[LOADS];

  DEVICE unsigned vector(int load) const {
    return factor.depthStride == 1 ? threadIdx.x / DEPTH + load * (THREADS / DEPTH)
                                   : threadIdx.x % SIZE;
  }

  DEVICE unsigned level(int load) const {
    return factor.depthStride == 1 ? threadIdx.x % DEPTH
                                   : threadIdx.x / SIZE + load * (THREADS / SIZE);
  }
};

// Each thread holds R × R entries in registers. They lie SIDE apart, so that a warp reads shared
// memory without bank conflicts and writes global memory in runs.
template <class T, int R>
struct Tile {
  static constexpr int SIZE = SIDE * R;
  using Reader = PanelReader<T, SIZE>;

  Index top;
  Index left;
  T entries[R][R];

  DEVICE Tile(Index top, Index left) : top(top), left(left), entries{} {}

  DEVICE Index row(int i) const { return top + threadIdx.x / SIDE + i * SIDE; }
  DEVICE Index column(int j) const { return left + threadIdx.x % SIDE + j * SIDE; }

  // Calls body(entry, row, column) for this thread's entries within the matrix.
  template <class Body>
  DEVICE void forEachEntry(Index rows, Index columns, Body body) {
#pragma unroll
    for (int i = 0; i < R; i++) {
#pragma unroll
      for (int j = 0; j < R; j++) {
        if (row(i) < rows && column(j) < columns) {
          body(entries[i][j], row(i), column(j));
        }
      }
    }
  }

  // Each entry is one chain of multiply-adds in order of depth, wherever it lies in a tile.
  DEVICE void multiply(const Factor<T>& a, const Factor<T>& b, Index depth) {
    __shared__ T panelA[Reader::DEPTH][Reader::PITCH];
    __shared__ T panelB[Reader::DEPTH][Reader::PITCH];
    Reader readerA(a, top);
    Reader readerB(b, left);
    readerA.fetch(0, depth);
    readerB.fetch(0, depth);
    for (unsigned done = 0; done < unsigned(depth); done += Reader::DEPTH) {
      readerA.store(panelA);
      readerB.store(panelB);
      __syncthreads();  // The panels are whole.
      // The next panels travel from global memory while these are multiplied.
      readerA.fetch(done + Reader::DEPTH, depth);
      readerB.fetch(done + Reader::DEPTH, depth);
#pragma unroll
      for (int k = 0; k < Reader::DEPTH; k++) {
        addOuterProduct(panelA[k] + threadIdx.x / SIDE, panelB[k] + threadIdx.x % SIDE);
      }
      __syncthreads();  // The panels are free.
    }
  }

 private:
  DEVICE void addOuterProduct(const T* a, const T* b) {
    T right[R];
#pragma unroll
    for (int j = 0; j < R; j++) {
      right[j] = b[j * SIDE];
    }
#pragma unroll
    for (int i = 0; i < R; i++) {
      const T factor = a[i * SIDE];
#pragma unroll
      for (int j = 0; j < R; j++) {
        entries[i][j] += factor * right[j];
      }
    }
  }
};

// Shares the tiles of a rows × columns matrix among the blocks, and calls body(tile).
template <class Tile, class Body>
DEVICE void forEachTile(Index rows, Index columns, Body body) {
  const Index across = ceilDiv(columns, Tile::SIZE);
  const Index count = ceilDiv(rows, Tile::SIZE) * across;
  for (Index t = blockIdx.x; t < count; t += gridDim.x) {
    const Index down = quotient(t, across);
    Tile tile(down * Tile::SIZE, (t - down * across) * Tile::SIZE);
    body(tile);
  }
}
