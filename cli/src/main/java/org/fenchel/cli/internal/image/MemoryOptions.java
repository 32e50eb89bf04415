package org.fenchel.cli.internal.image;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.io.InputException;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much memory a restoration may take, and where its tiles go if it needs more. */
final class MemoryOptions {
  private static final String UNITS = "kmgt";
  private static final long MEBIBYTE = 1 << 20;

  /** An estimate must be this many times the memory before a job is refused by it. */
  private static final double CLEARLY_MORE = 1.25;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      order = 47,
      description = "Such as 512m or 4g. A larger job is solved in tiles. Default: the heap.")
  private @Nullable String size;

  /** Not a path, which for a batch would be a file that the job reads or writes. */
  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      order = 48,
      description = "The folder for the tiles' scratch file. Default: that of OUT.")
  private @Nullable String scratch;

  /** Returns the bytes that the job may take, which are no more than the heap allows. */
  long bytes() {
    return Math.min(asked(), TiledRestoration.defaultMemory());
  }

  private long asked() {
    if (size == null) {
      return TiledRestoration.defaultMemory();
    }
    Matcher parts =
        Pattern.compile("(\\d+(?:\\.\\d+)?)(?:([kmgt])(?:i?b)?|b)?")
            .matcher(size.toLowerCase(Locale.ROOT));
    double bytes = 0;
    if (parts.matches()) {
      int power = parts.group(2) == null ? 0 : 1 + UNITS.indexOf(parts.group(2));
      bytes = Math.scalb(Double.parseDouble(parts.group(1)), 10 * power);
    }
    if (bytes < 1) {
      throw new IllegalArgumentException(
          "--memory takes a positive size, such as 512m, 4g or a number of bytes, not '"
              + size
              + "'.");
    }
    return (long) bytes;
  }

  /** Refuses a size that makes no sense, and opens no file. */
  void checkUsage() {
    asked();
  }

  /** Refuses a scratch folder that cannot serve, and warns of a size that the heap cannot give. */
  void checkMachine(Console console) throws InputException {
    if (scratch != null && !Files.isDirectory(Path.of(scratch))) {
      throw new InputException(Path.of(scratch), "--scratch must name a folder that exists.");
    }
    if (scratch != null && !Files.isWritable(Path.of(scratch))) {
      throw new InputException(Path.of(scratch), "cannot write here: permission denied.");
    }
    if (asked() > bytes()) {
      console.warn(
          List.of(
              "--memory "
                  + size
                  + " is more than the heap allows, so the job keeps to "
                  + bytes() / MEBIBYTE
                  + " MiB. "
                  + Heap.unknownShortfall()));
    }
  }

  Path scratch(Path output) {
    return scratch == null ? Outputs.folderOf(output) : Path.of(scratch).toAbsolutePath();
  }

  /**
   * Refuses a job that cannot be tiled, if it clearly needs more than a size that was given.
   *
   * @param untiled what keeps it from being tiled, such as an option
   */
  void checkFits(Path input, long needed, String untiled) throws InputException {
    if (size == null || (double) needed <= CLEARLY_MORE * (double) bytes()) {
      return;
    }
    long mebibytes = (needed + MEBIBYTE - 1) / MEBIBYTE;
    long heapGibibytes = (long) Math.ceil(1.5 * (double) mebibytes / 1024);
    throw new InputException(
        input,
        untiled
            + " cannot be solved in tiles, and in one piece this needs about "
            + mebibytes
            + " MiB of memory, more than the job may take. Give --memory "
            + mebibytes
            + "m"
            + (needed > TiledRestoration.defaultMemory()
                ? " with JAVA_OPTS=-Xmx" + heapGibibytes + "g"
                : "")
            + (untiled.startsWith("--") ? ", or leave out " + untiled + "." : "."));
  }
}
