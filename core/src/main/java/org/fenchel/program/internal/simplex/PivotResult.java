package org.fenchel.program.internal.simplex;

/** What came of a try at one iteration. */
enum PivotResult {
  /** The basis changed, or a variable went to its other bound. */
  MOVED,
  /** Something had to be computed afresh first. */
  RETRY,
  /** Nothing is left to improve, by fresh factors. */
  OPTIMAL,
  /** Fresh factors offer no pivot, so the program seems infeasible (dual) or unbounded (primal). */
  BLOCKED
}
