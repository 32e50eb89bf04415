package org.fenchel.glm.internal;

/** A method at work on one or more independent problems, each with its {@link ConvergenceState}. */
public interface GlmSolver {
  /** Reports the starting point. */
  void start();

  /** Advances the problems that need it, and reports their new points. */
  void step();

  /**
   * Narrows the wide gaps of problems that have met their residual, for a small share of the cost
   * of a step. The bound of a good point is often poor for a reason that is quickly mended.
   */
  default void polish() {}

  /** Reports the exact values of the problems whose last ones were estimates. */
  default void certify() {}

  String name();

  /** Returns the method that should take the next step. */
  default GlmSolver successor() {
    return this;
  }
}
