package org.fenchel.kernel.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import org.fenchel.kernel.Tensor;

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

  /** Checks that a value lies strictly between two others. */
  public static double between(String name, double low, double value, double high) {
    return check(
        low < value && value < high,
        name,
        "strictly between " + show(low) + " and " + show(high),
        value);
  }

  /** Checks a number in [0, 1), such as a momentum. */
  public static double belowOne(String name, double value) {
    return check(0 <= value && value < 1, name, "at least 0 and less than 1", value);
  }

  /** Checks that a tensor has elements, none of them NaN or infinite. */
  public static Tensor finite(String name, Tensor values) {
    if (values.size() == 0) {
      throw new IllegalArgumentException(name + " must not be empty.");
    }
    if (!Double.isFinite(values.normInfinity())) {
      throw new IllegalArgumentException(name + " must be finite, but has a NaN or an infinity.");
    }
    return values;
  }

  /**
   * Returns a number as a message shows it: as an integer if it is one, and to six digits
   * otherwise.
   */
  public static String show(double value) {
    if (!Double.isFinite(value)) {
      return "" + value;
    }
    double rounded = new BigDecimal(value).round(new MathContext(6)).doubleValue();
    double whole = value == (int) value ? value : rounded;
    return Math.abs(whole) < 1e9 && whole == (int) whole ? "" + (int) whole : "" + rounded;
  }

  private static double check(boolean holds, String name, String condition, double value) {
    if (!holds) {
      throw new IllegalArgumentException(
          name + " must be " + condition + ", not " + show(value) + ".");
    }
    return value;
  }
}
