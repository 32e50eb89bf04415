package org.fenchel.gpu.internal.driver;

import java.util.List;
import java.util.Locale;

/** Amounts of memory in messages. */
public final class Bytes {
  private static final List<String> UNITS = List.of("KiB", "MiB", "GiB");

  private Bytes() {}

  public static String format(long bytes) {
    int power = Math.min(UNITS.size(), (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
    return power == 0
        ? bytes + " bytes"
        : String.format(
            Locale.ROOT, "%.1f %s", bytes / Math.pow(1024, power), UNITS.get(power - 1));
  }
}
