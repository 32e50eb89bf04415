package org.fenchel.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows from a text. Each thread in turn takes a block, parses it while others read theirs,
 * and adds its rows once those of the earlier blocks are in.
 */
public final class RowReader {
  private static final int MAX_THREADS = 32;

  private final Path file;
  private final TextSource source;
  private final Workers workers;
  private final RowParser[] parsers;
  private final int leading;
  private long linesRead;

  /** Reads the rest of a text whose lines start with so many numbers, of the given name. */
  public RowReader(
      Path file, TextSource source, long linesRead, int leading, String leadingName, int threads) {
    this(file, source, leading, leadingName, false, threads);
    this.linesRead = linesRead;
  }

  private RowReader(
      Path file, TextSource source, int leading, String leadingName, boolean words, int threads) {
    this.file = file;
    this.source = source;
    this.leading = leading;
    workers = new Workers(Math.min(MAX_THREADS, threads));
    parsers = new RowParser[workers.threads()];
    for (int p = 0; p < parsers.length; p++) {
      parsers[p] = new RowParser(leading, leadingName, words);
    }
  }

  /** Reads labelled points, whose labels may be words if so asked. */
  public static RowReader ofPoints(Path file, TextSource source, boolean words, int threads) {
    return new RowReader(file, source, 1, "label", words, threads);
  }

  /** Reads the rows in about so many bytes of text. At the end there are none. */
  public ParsedRows read(long bytes) throws IOException {
    return read(bytes, 0);
  }

  /** Reads all rows, of which the file claims to have so many. */
  public ParsedRows readAll(int claimed) throws IOException {
    // A number takes at least two bytes, which bounds what a false claim can cost.
    long room =
        Files.isRegularFile(file)
            ? Math.min(Shape.MAX_SIZE, Files.size(file) / 2) / Math.max(1, leading)
            : 0;
    return read(Long.MAX_VALUE, (int) Math.min(claimed, room));
  }

  private ParsedRows read(long bytes, int expectedRows) throws IOException {
    long expected = bytes == Long.MAX_VALUE ? EntryCount.of(file, workers) : 0;
    if (expected > Shape.MAX_SIZE) {
      throw tooLong();
    }
    ParsedRows rows = new ParsedRows(leading, expectedRows, (int) expected);
    Pass pass;
    do {
      pass = new Pass(rows, bytes);
      workers.run(parsers.length, pass);
      pass.rethrow();
    } while (rows.count() == 0 && pass.tickets() > 0);
    return rows;
  }

  private InputException tooLong() {
    return new InputException(
        file, "it holds more than " + Shape.MAX_SIZE + " numbers, which is the limit.");
  }

  private final class Pass implements Workers.Task {
    private final Object reading = new Object();
    private final ParsedRows rows;
    private long bytesLeft;
    private int tickets;
    private int turn;
    private @Nullable IOException readFault;
    private @Nullable InputException fault;
    private volatile boolean stopped;

    Pass(ParsedRows rows, long bytes) {
      this.rows = rows;
      bytesLeft = bytes;
    }

    @Override
    public void run(int worker, int task) {
      RowParser parser = parsers[task];
      boolean finished = false;
      try {
        for (int ticket = take(parser); ticket >= 0; ticket = take(parser)) {
          String cause = null;
          try {
            parser.parse();
          } catch (RowParser.Malformed e) {
            cause = explained(e, parser, ticket);
          }
          add(ticket, parser, cause);
        }
        finished = true;
      } finally {
        if (!finished) {
          stop();
        }
      }
    }

    /** A fault in a last line without a line break is most likely a cut. */
    private String explained(RowParser.Malformed malformed, RowParser parser, int ticket) {
      String cause = String.valueOf(malformed.getMessage());
      synchronized (reading) {
        boolean cut = ticket == tickets - 1 && source.endedInAWord() && parser.isAtLastLine();
        return cut && !cause.contains("cut off") ? cause + " Is the file cut off?" : cause;
      }
    }

    /** Fills the parser's block and returns its number, or −1 if there is no more to do. */
    private int take(RowParser parser) {
      synchronized (reading) {
        try {
          if (!stopped && bytesLeft > 0 && source.next(parser.block())) {
            bytesLeft -= parser.block().length();
            return tickets++;
          }
        } catch (IOException e) {
          readFault = e;
        }
        bytesLeft = 0;
        return -1;
      }
    }

    private synchronized void add(int ticket, RowParser parser, @Nullable String cause) {
      boolean interrupted = false;
      while (turn != ticket && !stopped) {
        try {
          wait();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      if (stopped) {
        return;
      }
      linesRead += parser.lines();
      if (cause != null || rows.size() + parser.size() > Shape.MAX_SIZE) {
        fault = cause != null ? new InputException(file, linesRead, cause) : tooLong();
        stopped = true;
      } else {
        parser.appendTo(rows);
      }
      turn++;
      notifyAll();
    }

    private synchronized void stop() {
      stopped = true;
      notifyAll();
    }

    int tickets() {
      return tickets;
    }

    /** A malformed line comes before whatever kept later blocks from being read. */
    void rethrow() throws IOException {
      IOException first = fault != null ? fault : readFault;
      if (first != null) {
        throw first;
      }
    }
  }
}
