// Products with a matrix in compressed sparse row form.
#pragma once

#include "runs.cuh"
#include "tree.cuh"

template <class T>
struct Csr {
  const int* rowStarts;
  const int* columns;
  const T* values;
};

// ⟨a[aRow], b[bRow]⟩, by merging the sorted columns of the two rows.
template <class T>
DEVICE double sparseDot(const Csr<T>& a, int aRow, const Csr<T>& b, int bRow) {
  int i = a.rowStarts[aRow];
  int j = b.rowStarts[bRow];
  const int aEnd = a.rowStarts[aRow + 1];
  const int bEnd = b.rowStarts[bRow + 1];
  double sum = 0;
  while (i < aEnd && j < bEnd) {
    const int aColumn = __ldg(a.columns + i);
    const int bColumn = __ldg(b.columns + j);
    if (aColumn == bColumn) {
      sum += double(__ldg(a.values + i)) * __ldg(b.values + j);
    }
    i += aColumn <= bColumn;
    j += aColumn >= bColumn;
  }
  return sum;
}

// A block's share of a product, from SparseJobs.java: some whole rows, or a piece of a long one.
struct SparseJob {
  int firstRow;
  int rows;
  int firstEntry;
  int endEntry;
  int piece;
  int pieces;
  int firstPartial;   // Where the sums of a long row's pieces begin.
  unsigned finished;  // In a long row's first job, how many of its pieces are done.
};

// A·B for a row-major B. Jobs have about equally many entries, however long the rows are.
template <class T>
struct SparseProduct {
  Csr<T> a;
  SparseJob* jobs;
  Index jobCount;
  double* partials;
  const T* b;
  Index width;

  // Calls store(i, entry) for each entry of the product, which i counts in row-major order.
  template <class Store>
  DEVICE void run(Store store) const {
    for (Index j = blockIdx.x; j < jobCount; j += gridDim.x) {
      const SparseJob& job = jobs[j];
      const auto share = [&](int r, int column, int lane, int lanes) {
        const int row = job.firstRow + r;
        const int first = job.pieces > 1 ? job.firstEntry : a.rowStarts[row];
        const int end = job.pieces > 1 ? job.endEntry : a.rowStarts[row + 1];
        return sumInRuns<T>(unsigned(first) + lane, end, lanes, [&](unsigned e, auto wide) {
          const unsigned at = unsigned(__ldg(a.columns + e)) * unsigned(width) + column;
          return wide(__ldg(a.values + e)) * __ldg(b + at);
        });
      };
      const auto storeRow = [&](int r, int column, double sum) {
        store((job.firstRow + r) * width + column, sum);
      };
      double* ofRow = partials + job.firstPartial * width;
      sumRows(job.rows, share, [&](int r, int column, double sum) {
        if (job.pieces > 1) {
          ofRow[job.piece * width + column] = sum;
        } else {
          storeRow(r, column, sum);
        }
      });
      if (job.pieces > 1 && isLastPiece(jobs[j - job.piece])) {
        const auto pieces = [&](int, int column, int lane, int lanes) {
          double sum = 0;
          for (int piece = lane; piece < job.pieces; piece += lanes) {
            sum += __ldcg(ofRow + piece * width + column);
          }
          return sum;
        };
        sumRows(1, pieces, storeRow);
      }
    }
  }

 private:
  // Calls store(r, column, Σ share(r, column, lane, lanes)). Neighbouring threads take neighbouring
  // columns, and what threads are left over share the rows as lanes.
  template <class Share, class Store>
  DEVICE void sumRows(int rows, Share share, Store store) const {
    __shared__ double sums[THREADS];
    const int across = width < THREADS ? int(width) : THREADS;
    const int teams = THREADS / across;
    const int lanes = teams < rows ? 1 : 1 << (31 - __clz(teams / rows));
    const int team = threadIdx.x / across;
    const int lane = team & (lanes - 1);
    const int down = teams / lanes;
    for (int top = 0; top < rows; top += down) {
      for (Index left = 0; left < width; left += across) {
        const int r = top + team / lanes;
        const int column = int(left) + threadIdx.x - team * across;
        const bool inside = team < down * lanes && r < rows && column < width;
        double sum = inside ? share(r, column, lane, lanes) : 0;
        for (int distance = lanes / 2; distance > 0; distance /= 2) {
          if (lane >= distance && lane < 2 * distance) {
            sums[threadIdx.x] = sum;
          }
          __syncthreads();  // The upper lanes have offered their sums.
          if (inside && lane < distance) {
            sum += sums[threadIdx.x + distance * across];
          }
        }
        if (inside && lane == 0) {
          store(r, column, sum);
        }
        __syncthreads();  // The sums are free.
      }
    }
  }

  // Whichever block finishes a long row adds its pieces up in their order, so results repeat.
  DEVICE bool isLastPiece(SparseJob& first) const {
    __shared__ bool last;
    __threadfence();
    __syncthreads();  // The whole piece can be seen by other blocks.
    if (threadIdx.x == 0) {
      // The count wraps round to 0, for the next product.
      last = atomicInc(&first.finished, first.pieces - 1) == unsigned(first.pieces - 1);
      __threadfence();
    }
    __syncthreads();  // The piece is counted.
    return last;
  }
};

// C = α·A·B + β·C
template <class T>
struct SparseTimes {
  SparseProduct<T> product;
  double alpha;
  double beta;
  T* c;

  DEVICE void run() const {
    product.run([&](Index i, double sum) { blend(alpha * sum, beta, c + i); });
  }
};
KERNEL(SparseTimes)
