package org.fenchel.kernel.internal;

/** The memory that Java may use, and the words for a need that exceeds it. */
public final class Heap {
  private static final long MEBIBYTE = 1 << 20;

  private Heap() {}

  /** Returns the bytes that the heap may grow to. */
  public static long size() {
    return Runtime.getRuntime().maxMemory();
  }

  /**
   * Returns the size of one of the default collector's regions. An array of over half of that
   * begins a region, and has whole regions to itself.
   */
  public static long regionBytes() {
    long share = Math.max(MEBIBYTE, size() / 2048);
    return Math.min(32 * MEBIBYTE, Long.highestOneBit(2 * share - 1));
  }

  /** Returns two sentences for a need that exceeds the heap by an unknown amount. */
  public static String unknownShortfall() {
    return "Java may use " + size() / MEBIBYTE + " MiB. Raise that with java -Xmx.";
  }

  /** Returns the end of a sentence whose start is, for example, "the image needs". */
  public static String shortfall(double bytes) {
    long mebibytes = (long) Math.ceil(bytes / MEBIBYTE);
    // Room for the collector, and for whatever else the job holds.
    long gibibytes = (long) Math.ceil(1.5 * Math.max(bytes, (double) size()) / (MEBIBYTE << 10));
    return "about "
        + mebibytes
        + " MiB of memory, and Java may use "
        + size() / MEBIBYTE
        + " MiB. Raise that, as with java -Xmx"
        + gibibytes
        + "g.";
  }
}
