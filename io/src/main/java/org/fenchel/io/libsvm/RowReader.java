package org.fenchel.io.libsvm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.TextSource;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Workers;
import org.jspecify.annotations.Nullable;

/** Reads rows from a text, parsing several blocks at a time on the threads it is given. */
final class RowReader {
  private static final int BLOCKS_PER_THREAD = 2;
  private static final int MAX_BLOCKS = 32;

  private final Path file;
  private final TextSource source;
  private final Workers workers;
  private final RowParser[] parsers;
  private long linesRead;

  RowReader(
      Path file, TextSource source, long linesRead, int leading, String leadingName, int threads) {
    this.file = file;
    this.source = source;
    this.linesRead = linesRead;
    workers = new Workers(threads);
    parsers = new RowParser[Math.min(MAX_BLOCKS, BLOCKS_PER_THREAD * workers.threads())];
    for (int p = 0; p < parsers.length; p++) {
      parsers[p] = new RowParser(leading, leadingName);
    }
  }

  /** Reads until the rows hold at least so many numbers, or to the end. Then there are no rows. */
  Rows read(long wanted) throws IOException {
    List<Rows> parts = new ArrayList<>();
    long size = 0;
    while (size < wanted) {
      int filled = 0;
      while (filled < parsers.length && source.next(parsers[filled].block())) {
        filled++;
      }
      if (filled == 0) {
        break;
      }
      for (Rows part : parse(filled)) {
        parts.add(part);
        size += part.size();
      }
      if (size > Shape.MAX_SIZE) {
        throw new InputException(
            file, "it holds more than " + Shape.MAX_SIZE + " numbers, which is the limit.");
      }
    }
    return Rows.join(parts);
  }

  private Rows[] parse(int blocks) throws InputException {
    Rows[] parsed = new Rows[blocks];
    @Nullable String[] faults = new String[blocks];
    workers.run(
        blocks,
        (seat, p) -> {
          try {
            parsed[p] = parsers[p].parse();
          } catch (RowParser.Malformed e) {
            faults[p] = e.getMessage();
          }
        });
    for (int p = 0; p < blocks; p++) {
      linesRead += parsers[p].lines();
      if (faults[p] != null) {
        throw new InputException(file, linesRead, faults[p]);
      }
    }
    return parsed;
  }
}
