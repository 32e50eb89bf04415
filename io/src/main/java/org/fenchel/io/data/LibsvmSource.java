package org.fenchel.io.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.ParsedRows;
import org.fenchel.io.internal.RowReader;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/** Sparse points from LIBSVM text. */
final class LibsvmSource implements PointSource {
  private static final long BATCH_BYTES = 1 << 23;

  private final Path file;
  private final TextSource text;
  private final RowReader reader;
  private final boolean unlabelled;
  private boolean foundPoints;

  LibsvmSource(DataFile data, @Nullable Encoding model, TextSource text, int threads)
      throws InputException {
    if (data.namesColumns()) {
      throw new InputException(
          data.file,
          "this is LIBSVM text, whose lines start with their label. "
              + "DataFile.labels(), DataFile.target() and DataFile.ignore() are for tables and arrays.");
    }
    this.text = text;
    file = data.file;
    unlabelled = data.unlabelled;
    boolean words = model == null || !model.classNames().isEmpty() || !data.classes.isEmpty();
    reader = RowReader.ofPoints(file, text, unlabelled || (words && !data.realTargets), threads);
  }

  @Override
  public @Nullable Chunk next(boolean all) throws IOException {
    ParsedRows rows = reader.read(all ? Long.MAX_VALUE : BATCH_BYTES);
    foundPoints |= rows.count() > 0;
    if (!foundPoints) {
      throw new InputException(file, "there are no points in it.");
    }
    Labels labels = unlabelled ? Labels.none(rows.count()) : new Labels(rows.heads(), rows.words());
    return rows.count() == 0 ? null : new Chunk(Samples.indexed(rows.matrix()), labels);
  }

  @Override
  public boolean hasLabels() {
    return !unlabelled;
  }

  @Override
  public Optional<Columns> columns() {
    return Optional.empty();
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
