package org.fenchel.function;

/**
 * What one of the {@link Checks} found.
 *
 * @param error the worst relative error seen
 * @param tolerance the most that rounding explains
 * @param detail a sentence on what was compared, and where it was worst
 */
public record Finding(double error, double tolerance, String detail) {
  /** Returns whether the error is within the tolerance. */
  public boolean passed() {
    return error <= tolerance;
  }

  @Override
  public String toString() {
    return (passed() ? "Passed. " : "Failed. ") + detail;
  }
}
