package org.fenchel.program.internal.simplex;

/** The primal or the dual method at work on a tableau. */
interface SimplexMethod {
  /** Tries one iteration. */
  PivotResult step();

  /** Shifts a bound or a cost so that this stage no longer tries the last step. */
  void setAside();

  /** Returns the variable that the last step set out to move. */
  int variable();

  /** Returns 1 if that variable was to rise, and −1 if it was to fall. */
  double direction();
}
