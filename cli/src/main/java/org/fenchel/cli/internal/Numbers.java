package org.fenchel.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as users read them, in any locale. */
public final class Numbers {
  private Numbers() {}

  /** Rounds to significant digits, without trailing zeros: 0.25, 1725.3, 3.1e-4. */
  public static String brief(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < 9
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }
}
