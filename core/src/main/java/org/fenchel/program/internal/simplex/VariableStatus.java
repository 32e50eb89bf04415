package org.fenchel.program.internal.simplex;

/** Where a variable is. */
enum VariableStatus {
  BASIC,
  LOWER,
  UPPER,
  /** Nonbasic at zero, with no bound nearby, and so free to move either way. */
  ZERO
}
