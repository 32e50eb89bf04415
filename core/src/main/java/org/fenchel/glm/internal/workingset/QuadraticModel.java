package org.fenchel.glm.internal.workingset;

import org.fenchel.data.internal.ColumnProducts;

/**
 * The second-order model of the loss over a working set, with the intercept minimised out. Its
 * Hessian is {@code XᵀWX − mmᵀ·ΣW}, for row weights {@code W} and the columns' weighted means
 * {@code m}. It follows a point that moves one coordinate at a time, on the host.
 */
abstract class QuadraticModel {
  final ColumnProducts design;
  final FeatureWorkingSet set;
  final HessianWeights curvature;

  /** The Hessian's diagonal, by slot. */
  final double[] diagonal;

  QuadraticModel(ColumnProducts design, FeatureWorkingSet set, HessianWeights curvature) {
    this.design = design;
    this.set = set;
    this.curvature = curvature;
    this.diagonal = new double[design.columns.count];
  }

  /** Starts at a point with this gradient, by slot, and the current curvature. */
  abstract void load(double[] gradient);

  abstract double slope(int slot);

  abstract void move(int slot, double step);

  /** Remembers the point. */
  abstract void save();

  /** Goes back to the point remembered. */
  abstract void restore();

  /** Returns about how many operations a sweep over the working set takes. */
  abstract long sweepCost();

  /** Returns how many sweeps take as long as {@link #descend} on a face of this size. */
  abstract double sweepsPerNewtonStep(int faceSize);

  /** Sets the face's target to about its minimiser, or returns false. */
  abstract boolean descend(ActiveFace face, double l2, double accuracy);
}
