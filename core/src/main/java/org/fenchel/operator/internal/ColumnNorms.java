package org.fenchel.operator.internal;

import java.util.SplittableRandom;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.transform.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * The norms of an operator's columns, to within a small factor. They are the units of the
 * variables, so a size that is weighted by them does not depend on those units.
 */
public final class ColumnNorms {
  /** With this many, one estimate in a million is off by a factor of ten. */
  private static final int PROBES = 8;

  private final double common;
  private final @Nullable Tensor norms;

  private ColumnNorms(double common, @Nullable Tensor norms) {
    this.common = common;
    this.norms = norms;
  }

  /** Estimates them for a placed operator, from {@code E (Kᵀg)ⱼ² = ‖Kⱼ‖²} for Gaussian noise. */
  public static ColumnNorms of(Operator placed, Site site) {
    if (areAlike(placed)) {
      return new ColumnNorms(placed.normBound(), null);
    }
    SplittableRandom random = new SplittableRandom(1);
    Tensor squares = site.zeros(placed.input());
    Tensor product = site.zeros(placed.input());
    for (int probe = 0; probe < PROBES; probe++) {
      Deadline.poll(placed.entries() + 32 * placed.output().size());
      placed.applyAdjoint(site.gaussian(placed.output(), random), product);
      product.multiply(product, product);
      squares.combine(1, squares, 1.0 / PROBES, product);
    }
    Elementwise.sqrt(squares, squares);
    return new ColumnNorms(0, squares);
  }

  /** Returns whether the operator's structure gives all columns about the same norm. */
  public static boolean areAlike(Operator operator) {
    return operator.isometryConstant() > 0
        || operator.hasCirculantGram()
        || operator instanceof Gradient;
  }

  /** Sets {@code out}, which may be {@code x}, to each element times the norm of its column. */
  public void times(Tensor x, Tensor out) {
    if (norms == null) {
      out.scale(common, x);
    } else {
      out.multiply(norms, x);
    }
  }

  /** Returns the norm of that: the size of {@code Kx} before anything cancels. */
  public double weightedNorm(Tensor x, Tensor scratch) {
    if (norms == null) {
      return common * x.norm2();
    }
    times(x, scratch);
    return scratch.norm2();
  }
}
