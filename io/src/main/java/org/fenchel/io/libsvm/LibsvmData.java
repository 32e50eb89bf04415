package org.fenchel.io.libsvm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.ParsedRows;
import org.fenchel.io.internal.RowReader;
import org.fenchel.io.internal.TextSource;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;

/**
 * Reads data in LIBSVM's format: a label and then {@code index:value} pairs on each line.
 *
 * <p>Index 0 is a feature like any other. Indices may come in any order, and {@code qid:}, {@code
 * #} comments and blank lines are passed over. The file may be gzipped, or UTF-16.
 */
public final class LibsvmData implements AutoCloseable {
  private static final long BATCH_BYTES = 1 << 23;

  private final Path file;
  private final TextSource source;
  private final RowReader reader;
  private boolean foundPoints;

  private LibsvmData(Path file, int threads) throws IOException {
    this.file = file;
    this.source = TextSource.open(file);
    this.reader = RowReader.ofPoints(file, source, false, threads);
  }

  /**
   * Reads a whole file on all cores.
   *
   * @throws InputException if it is missing, empty or malformed
   */
  public static Dataset read(Path file) throws IOException {
    return read(file, Runtime.getRuntime().availableProcessors());
  }

  /** Reads a whole file on the given number of threads. */
  public static Dataset read(Path file, int threads) throws IOException {
    try (LibsvmData data = open(file, threads)) {
      return data.next(Long.MAX_VALUE).orElseThrow();
    }
  }

  /** Opens a file to be read in batches, in memory that does not grow with its length. */
  public static LibsvmData open(Path file, int threads) throws IOException {
    Arguments.positive("The number of threads", threads);
    return new LibsvmData(file, threads);
  }

  /**
   * Returns the next batch of points, or nothing at the end.
   *
   * @throws InputException if a line is malformed, or the file has no points at all
   */
  public Optional<Dataset> next() throws IOException {
    return next(BATCH_BYTES);
  }

  private Optional<Dataset> next(long bytes) throws IOException {
    ParsedRows rows = reader.read(bytes);
    foundPoints |= rows.count() > 0;
    if (!foundPoints) {
      throw new InputException(file, "there are no points in it.");
    }
    return rows.count() == 0
        ? Optional.empty()
        : Optional.of(Dataset.of(Samples.indexed(rows.matrix()), rows.heads()));
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
