package org.fenchel.spark.internal.rows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.ParsedRows;
import org.fenchel.io.internal.RowReader;
import org.fenchel.io.internal.TextSource;
import org.jspecify.annotations.Nullable;

/** The rows of one split of LIBSVM text, parsed as Spark asks for them. */
final class TextBlocks implements Iterator<Block> {
  private static final long BLOCK_BYTES = 1 << 23;

  private static final Pattern MESSAGE =
      Pattern.compile(TextSplit.PLACEHOLDER + "(?:, line (\\d+))?: (.*)", Pattern.DOTALL);

  private @Nullable RowReader reader;
  private @Nullable Block next;

  TextBlocks(TextSplit split, Configuration hadoop) throws IOException {
    try {
      TextSource text = split.open(hadoop);
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(text));
      reader = RowReader.ofPoints(TextSplit.PLACEHOLDER, text, false, 1);
    } catch (InputException e) {
      next = faulty(e);
    }
  }

  private static void close(TextSource text) {
    try {
      text.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean hasNext() {
    if (next == null && reader != null) {
      try {
        ParsedRows rows = reader.read(BLOCK_BYTES);
        next = rows.count() == 0 ? null : Block.of(rows.heads(), rows.matrix());
      } catch (InputException e) {
        next = faulty(e);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      reader = next == null || next.fault() != null ? null : reader;
    }
    return next != null;
  }

  @Override
  public Block next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Block block = Objects.requireNonNull(next);
    next = null;
    return block;
  }

  private static Block faulty(InputException e) {
    String message = Objects.toString(e.getMessage());
    Matcher parts = MESSAGE.matcher(message);
    if (!parts.matches()) {
      return Block.of(new Fault(0, message));
    }
    return Block.of(
        new Fault(parts.group(1) == null ? 0 : Long.parseLong(parts.group(1)), parts.group(2)));
  }
}
