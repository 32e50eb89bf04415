package org.fenchel.io.image.internal;

import org.jspecify.annotations.Nullable;

/**
 * Pixels per unit of length, across and down.
 *
 * @param imageJUnit the length that ImageJ names for {@link Unit#NONE}, or empty
 */
public record Resolution(double x, double y, Unit unit, String imageJUnit) {
  /** With no unit, only the ratio of the two numbers has a meaning. */
  public enum Unit {
    NONE,
    INCH,
    CENTIMETRE
  }

  private static final double CENTIMETRES_PER_INCH = 2.54;

  /** Returns null for the zeros and 0/0 that writers put where they know no resolution. */
  public static @Nullable Resolution of(double x, double y, Unit unit) {
    boolean known = x > 0 && y > 0 && Double.isFinite(x) && Double.isFinite(y);
    return known ? new Resolution(x, y, unit, "") : null;
  }

  Resolution transposed() {
    return new Resolution(y, x, unit, imageJUnit);
  }

  /** Converts a resolution that has a unit to another. */
  public Resolution per(Unit other) {
    if (other == unit) {
      return this;
    }
    double factor = other == Unit.INCH ? CENTIMETRES_PER_INCH : 1 / CENTIMETRES_PER_INCH;
    return new Resolution(x * factor, y * factor, other, "");
  }

  /** Returns the same ratio in numbers that lose little when rounded to 16-bit integers. */
  public Resolution wholeRatio() {
    double larger = Math.max(x, y);
    boolean whole = x == Math.rint(x) && y == Math.rint(y) && larger <= 0xffff;
    double factor = whole ? 1 : 10_000 / larger;
    return new Resolution(x * factor, y * factor, Unit.NONE, "");
  }
}
