package org.fenchel.glm.internal.coordinate;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.fenchel.kernel.internal.Site;

/**
 * The model with its Hessian stored, so that a coordinate step costs one row of it and never
 * touches the data.
 */
public final class GramQuadratic extends QuadraticModel {
  private final FaceNewton newton;
  private final double[] slopes;
  private final double[] saved;
  private double[][] hessian = new double[0][];

  public GramQuadratic(int capacity, Site host) {
    super(capacity);
    newton = new FaceNewton(host);
    slopes = new double[capacity];
    saved = new double[capacity];
  }

  /**
   * Returns the Hessian for the caller to fill, with room for so many slots and its first rows
   * kept.
   */
  public double[][] hessian(int slots, int kept) {
    if (slots > hessian.length) {
      double[][] larger = new double[Math.min(diagonal.length, slots + slots / 2)][];
      for (int k = 0; k < larger.length; k++) {
        larger[k] = k < kept ? Arrays.copyOf(hessian[k], larger.length) : new double[larger.length];
      }
      hessian = larger;
    }
    return hessian;
  }

  /** Starts at a point with this gradient, by slot, once the Hessian is filled. */
  public void load(double[] gradient, int slots) {
    size = slots;
    for (int k = 0; k < slots; k++) {
      diagonal[k] = hessian[k][k];
    }
    System.arraycopy(gradient, 0, slopes, 0, slots);
  }

  @Override
  public double slope(int slot) {
    return slopes[slot];
  }

  @Override
  public void move(int slot, double step) {
    // Two whole arrays under one index are a loop that the compiler vectorises by itself.
    double[] row = hessian[slot];
    double[] g = slopes;
    for (int k = 0, m = size; k < m; k++) {
      g[k] += step * row[k];
    }
  }

  @Override
  void save() {
    System.arraycopy(slopes, 0, saved, 0, size);
  }

  @Override
  void restore() {
    System.arraycopy(saved, 0, slopes, 0, size);
  }

  @Override
  public long sweepCost() {
    return 2L * size * size;
  }

  @Override
  double sweepsPerNewtonStep(int faceSize) {
    return 10 + faceSize / 16.0;
  }

  @Override
  boolean descend(ActiveFace face, double l2, double accuracy, LongPredicate budget) {
    return budget.test((long) face.size * face.size * face.size / 8)
        && newton.descend(hessian, l2, face);
  }
}
