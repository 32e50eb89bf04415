package org.fenchel.glm.internal.coordinate;

import java.util.function.LongPredicate;

/**
 * The second-order model of a loss over some columns, each of which has a slot. It follows a point
 * that moves one coordinate at a time, on the host.
 */
public abstract class QuadraticModel {
  /** The Hessian's diagonal, by slot. */
  final double[] diagonal;

  /** The number of slots in use. */
  int size;

  QuadraticModel(int capacity) {
    this.diagonal = new double[capacity];
  }

  public final double diagonal(int slot) {
    return diagonal[slot];
  }

  /** Returns the derivative along a coordinate. */
  public abstract double slope(int slot);

  public abstract void move(int slot, double step);

  /** Remembers the point. */
  abstract void save();

  /** Goes back to the point remembered. */
  abstract void restore();

  /** Returns about how many operations a sweep over all slots takes. */
  public abstract long sweepCost();

  /** Returns how many sweeps take as long as {@link #descend} on a face of this size. */
  abstract double sweepsPerNewtonStep(int faceSize);

  /**
   * Sets the face's target to about its minimiser, or returns false.
   *
   * @param budget is told of operations, and says whether there is time for more
   */
  abstract boolean descend(ActiveFace face, double l2, double accuracy, LongPredicate budget);
}
