package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;

/** A working set on the host, as the scans of {@link SmoKernels} see it. */
public final class SmoBlock {
  /** Stands in for a curvature that is not positive, as with equal points or a sigmoid kernel. */
  public static final double MIN_CURVATURE = 1e-12;

  public final double[] gradient;

  /** The kernel's diagonal, copied from the block so that both have the same rounding. */
  public final double[] diagonal;

  /** 0 where a variable can increase, and −∞ where it cannot, to be added to its gradient. */
  public final double[] riseBarrier;

  /** 0 where a variable can decrease, and +∞ where it cannot, to be added to its gradient. */
  public final double[] fallBarrier;

  private Dense kernel = Dense.onHost(Shape.of(0, 0), Precision.F64);
  private int size;

  public SmoBlock(int capacity) {
    this(new double[capacity]);
  }

  private SmoBlock(double[] gradient) {
    int capacity = gradient.length;
    this.gradient = gradient;
    diagonal = new double[capacity];
    riseBarrier = new double[capacity];
    fallBarrier = new double[capacity];
  }

  /** Returns a block with the same gradient, and barriers of its own. */
  public SmoBlock twin() {
    return new SmoBlock(gradient);
  }

  /** Sets the square kernel matrix of the working set. */
  public void setKernel(Dense matrix) {
    kernel = matrix;
    size = matrix.rows();
    for (int i = 0; i < size; i++) {
      diagonal[i] = matrix.get(i * size + i);
    }
  }

  public Dense kernel() {
    return kernel;
  }

  public int size() {
    return size;
  }

  /** Returns {@code Kᵢᵢ + Kⱼⱼ − 2Kᵢⱼ}, kept positive. */
  public double curvature(int i, int j) {
    double curvature = diagonal[i] + diagonal[j] - 2 * kernel.get(i * size + j);
    return curvature < MIN_CURVATURE ? MIN_CURVATURE : curvature;
  }
}
