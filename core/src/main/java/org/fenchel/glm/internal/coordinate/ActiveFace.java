package org.fenchel.glm.internal.coordinate;

/** The coefficients that are free to move without changing sign, where the objective is smooth. */
final class ActiveFace {
  final int[] slots;
  final double[] point;

  /** The gradient of the model and the penalty together. */
  final double[] gradient;

  /** The sign that each coefficient must keep, or 0 if it may take either. */
  final double[] signs;

  final double[] target;
  int size;

  ActiveFace(int capacity) {
    slots = new int[capacity];
    point = new double[capacity];
    gradient = new double[capacity];
    signs = new double[capacity];
    target = new double[capacity];
  }

  /** Returns the share of the way to the target at which a coefficient reaches zero, or 1. */
  double reach(int a, double from) {
    return signs[a] * target[a] < 0 ? from / (from - target[a]) : 1;
  }
}
