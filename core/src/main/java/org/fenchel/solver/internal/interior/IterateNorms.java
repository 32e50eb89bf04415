package org.fenchel.solver.internal.interior;

/** How large the primal and the dual variables are, in the largest entry. */
record IterateNorms(double primal, double dual) {
  static final IterateNorms NONE = new IterateNorms(0, 0);

  static IterateNorms of(Variables at) {
    return new IterateNorms(at.x().normInfinity(), at.y().normInfinity());
  }

  IterateNorms atLeast(IterateNorms other) {
    return new IterateNorms(Math.max(primal, other.primal), Math.max(dual, other.dual));
  }

  IterateNorms times(double factor) {
    return new IterateNorms(factor * primal, factor * dual);
  }

  /** Returns the larger of the two ratios. */
  double over(IterateNorms other) {
    return Math.max(primal / other.primal, dual / other.dual);
  }
}
