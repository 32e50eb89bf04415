package org.fenchel.io.internal;

import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.kernel.internal.Heap;

/**
 * What a file may make a reader hold or unpack before it has shown itself to be data. The limits
 * grow with the heap, so that a refusal is quick in a small one and real data passes in a large
 * one.
 */
public final class ReadLimits {
  /** Text of numbers packs by 2 to 20 times, and a bomb by about 1,000. */
  public static final int MOST_EXPANSION = 200;

  /** The longest line, and the stretch over which the expansion of packed data is judged. */
  public static final int ALLOWANCE = (int) Math.max(2, Math.min(256, Heap.size() >> 25)) << 20;

  /** A column takes some hundreds of bytes before its first cell. */
  public static final int MOST_COLUMNS = ALLOWANCE / 32;

  private ReadLimits() {}

  /** Returns the error for a line or row beyond {@link #ALLOWANCE}. */
  public static InputException tooLong(Path file, String what) {
    return new InputException(
        file,
        what
            + " is longer than "
            + (ALLOWANCE >> 20)
            + " MiB. Are the line breaks missing?"
            + advice());
  }

  /** Returns the error for a row beyond {@link #MOST_COLUMNS}. */
  public static InputException tooWide(Path file, long line) {
    return new InputException(
        file, line, "this row has more than " + MOST_COLUMNS + " cells." + advice());
  }

  private static String advice() {
    return ALLOWANCE < 256 << 20
        ? " The limit grows with the heap, which java -Xmx<size> sets."
        : "";
  }
}
