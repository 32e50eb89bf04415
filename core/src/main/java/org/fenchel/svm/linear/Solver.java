package org.fenchel.svm.linear;

/** A method at work on one or more independent problems, each with its {@link Standing}. */
interface Solver {
  /** Reports the starting point. */
  void start();

  /** Advances the problems that need it, and reports their new points. */
  void step();

  /** Reports the exact values of the problems whose last ones were estimates. */
  default void certify() {}

  String name();

  /** Returns the method that should take the next step. */
  default Solver successor() {
    return this;
  }
}
