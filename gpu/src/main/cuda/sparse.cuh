// Products with a matrix in compressed sparse row form, summed in double.
#pragma once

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

// y = α·A·x + β·y. A team reads along a row.
template <class T>
struct SparseTimesVector {
  Csr<T> a;
  Index rows;
  Index lanes;
  const T* x;
  double alpha;
  double beta;
  T* y;

  DEVICE void run() const {
    const auto share = [&](Index row, int lane) {
      double sum = 0;
      for (Index e = Index(a.rowStarts[row]) + lane; e < a.rowStarts[row + 1]; e += lanes) {
        sum += double(a.values[e]) * __ldg(x + a.columns[e]);
      }
      return sum;
    };
    sumInTeams(rows, lanes, share, [&](Index i, double sum) { blend(alpha * sum, beta, y + i); });
  }
};
KERNEL(SparseTimesVector)

// C = α·A·B + β·C. Neighbouring threads share an entry of A and read along a row of B.
template <class T>
struct SparseTimesMatrix {
  Csr<T> a;
  Index rows;
  Index width;
  const T* b;
  double alpha;
  double beta;
  T* c;

  DEVICE void run() const {
    forEach(rows * width, [&](Index i) {
      const Index row = quotient(i, width);
      const T* column = b + (i - row * width);
      double sum = 0;
      for (int e = a.rowStarts[row]; e < a.rowStarts[row + 1]; e++) {
        sum += double(a.values[e]) * __ldg(column + a.columns[e] * width);
      }
      blend(alpha * sum, beta, c + i);
    });
  }
};
KERNEL(SparseTimesMatrix)
