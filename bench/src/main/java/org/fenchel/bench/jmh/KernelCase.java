package org.fenchel.bench.jmh;

import org.fenchel.kernel.Precision;

/**
 * A kernel of some family on {@code n × n} elements, with the bytes or operations that it needs.
 */
public enum KernelCase {
  COMBINE("Vectors: `ax + by`", Limit.TRIAD, 3),
  EXP("Vectors: `exp`", Limit.TRIAD, 2),
  DOT("Reductions: dot product", Limit.READ, 2),
  LOG("Maps: `log`", Limit.TRIAD, 2),
  PROJECT("Proxes: projecting pairs", Limit.TRIAD, 4),
  DIFFERENCE("Stencils: differences", Limit.TRIAD, 2),
  GEMV("Matrices: GEMV", Limit.READ, 1),
  GEMV_TRANSPOSED("Matrices: transposed GEMV", Limit.READ, 1),
  SPARSE("Matrices: sparse product, few columns", Limit.READ, 1),
  SPARSE_SQUARE("Matrices: sparse product, square", Limit.READ, 1),
  ROWS("Rows: a shuffled batch times a vector", Limit.READ, 1),
  GEMM("Matrices: GEMM", Limit.FMA, 0),
  GRAM("Grams: RBF of 128 features", Limit.FMA, 0),
  CONVOLVE("Filters: 7 × 7 taps", Limit.FMA, 0),
  FOURIER("Fourier: real FFT", Limit.FMA, 0),
  CHOLESKY("Factorisations: Cholesky", Limit.FMA, 0),
  SMO("SMO: both scans for each row", Limit.FMA, 0);

  /** What keeps a kernel from going faster. */
  public enum Limit {
    READ,
    TRIAD,
    FMA
  }

  static final int SPARSE_ROW = 16;
  static final int FEATURES = 128;
  static final int TAPS = 7;

  private final String title;
  private final Limit limit;
  private final int arrays;

  KernelCase(String title, Limit limit, int arrays) {
    this.title = title;
    this.limit = limit;
    this.arrays = arrays;
  }

  public String title() {
    return title;
  }

  public Limit limit() {
    return limit;
  }

  /** Returns whether the {@code blas} back end has a kernel of its own for this. */
  public boolean isInBlas() {
    return this == GEMV || this == GEMV_TRANSPOSED || this == GEMM || this == CHOLESKY;
  }

  /** Returns the bytes that a call must read and write, or its operations if those limit it. */
  public double work(int n, Precision precision) {
    double size = (double) n * n;
    int bytes = precision == Precision.F32 ? Float.BYTES : Double.BYTES;
    return size
        * switch (this) {
          case SPARSE, SPARSE_SQUARE ->
              bytes + Integer.BYTES + (double) (bytes + Integer.BYTES) / SPARSE_ROW;
          case GEMM -> 2.0 * n;
          case GRAM -> 2.0 * FEATURES;
          case CONVOLVE -> 2.0 * TAPS * TAPS;
          case FOURIER -> 2.5 * Math.log(size) / Math.log(2);
          case CHOLESKY -> n / 3.0;
          case SMO -> 12;
          default -> arrays * bytes;
        };
  }
}
