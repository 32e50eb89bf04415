package org.fenchel.kernel;

import java.util.Locale;

/** The floating-point format of an array. Long sums accumulate in {@code double} in both. */
public enum Precision {
  /** IEEE single precision, stored as {@code float[]} on the host. */
  F32,
  /** IEEE double precision, stored as {@code double[]} on the host. */
  F64;

  /** Returns the size of one element in bytes. */
  public int bytes() {
    return this == F32 ? Float.BYTES : Double.BYTES;
  }

  /** Returns the distance from 1 to the next larger number. */
  public double epsilon() {
    return this == F32 ? Math.ulp(1f) : Math.ulp(1d);
  }

  /** Returns {@code f32} or {@code f64}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
