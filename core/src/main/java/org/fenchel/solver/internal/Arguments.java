package org.fenchel.solver.internal;

/** Checks of the numbers that users pass, with messages that name them. */
public final class Arguments {
  private Arguments() {}

  public static double finite(String name, double value) {
    return check(Double.isFinite(value), name, "a finite number", value);
  }

  public static double nonNegative(String name, double value) {
    return check(finite(name, value) >= 0, name, "zero or more", value);
  }

  public static double positive(String name, double value) {
    return check(finite(name, value) > 0, name, "more than zero", value);
  }

  private static double check(boolean holds, String name, String condition, double value) {
    if (!holds) {
      String shown = Math.abs(value) < 1e9 && value == (int) value ? "" + (int) value : "" + value;
      throw new IllegalArgumentException(name + " must be " + condition + ", not " + shown + ".");
    }
    return value;
  }
}
