package org.fenchel.kernel.internal;

import org.fenchel.kernel.Shape;

/** The product {@code diag(d)·A} for matrices of one shape, made of primitives. */
public final class RowScaling {
  private final Dense ones;
  private final Dense scaled;
  private final Shape column;

  public RowScaling(int rows, int columns, Site site) {
    this.ones = site.zeros(1, columns);
    this.scaled = site.zeros(rows, columns);
    this.column = Shape.of(rows, 1);
    ones.fill(1);
  }

  /** Returns the product, in an array that the next call overwrites. */
  public Dense times(Dense d, Dense a) {
    // (d·1ᵀ) ∘ A
    Products.gemm(1, d.reshape(column), false, ones, false, 0, scaled);
    scaled.multiply(scaled, a);
    return scaled;
  }
}
