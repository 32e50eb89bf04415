package org.fenchel.kernel.internal.routing;

/** The products that are routed one by one, and the square sizes at which they are measured. */
public enum Product {
  GEMM,
  GEMV;

  public static final int SMALLEST = 16;
  public static final int SIZES = 9;

  private static final double ROOT_TWO = Math.sqrt(2);

  /** Returns the side of the {@code index}-th size: 16, 32, …, 4096. */
  public static int side(int index) {
    return SMALLEST << index;
  }

  /** Returns the arithmetic of one product of that size. */
  public double flops(int index) {
    double side = side(index);
    return 2 * side * side * (this == GEMM ? side : 1);
  }

  /**
   * Returns the measured size that a product is most like. A thin one does little arithmetic for
   * what it copies, so it counts as no more than four times its shortest side.
   */
  int sizeLike(double multiplyAdds, int shortestSide) {
    // The nearest power of two to a root, from exponents: a real root costs a tenth of a small
    // GEMM.
    int typical =
        this == GEMM
            ? Math.getExponent(multiplyAdds * 2 * ROOT_TWO) / 3
            : Math.getExponent(multiplyAdds * 2) / 2;
    int exponent = Math.min(typical, Math.getExponent(4 * ROOT_TWO * shortestSide));
    return Math.max(0, Math.min(SIZES - 1, exponent - Integer.numberOfTrailingZeros(SMALLEST)));
  }
}
