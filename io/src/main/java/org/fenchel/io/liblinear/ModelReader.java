package org.fenchel.io.liblinear;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.linear.LinearModel;

/** Reads one model file. Its memory grows with what the file holds, not with what it claims. */
final class ModelReader {
  private static final int MAX_WEIGHTS = 1 << 30;

  private final Path file;
  private final Header header;
  private final DecimalScanner scanner = new DecimalScanner();
  private double[] weights = new double[1024];
  private int count;
  private long line;
  private long rows;

  /** The number of weights on a line, which is 0 until the header has ended. */
  private int vectors;

  ModelReader(Path file) {
    this.file = file;
    header = new Header(file);
  }

  LinearModel read(TextSource source) throws IOException {
    TextSource.Block block = new TextSource.Block();
    while (source.next(block)) {
      for (int at = 0; at < block.length(); ) {
        int next = TextSource.nextLine(block.bytes(), at, block.length());
        line++;
        if (vectors > 0) {
          readRow(block.bytes(), at, next);
        } else if (header.accept(
            line, new String(block.bytes(), at, next - at, StandardCharsets.UTF_8))) {
          vectors = header.type().vectors(header.labels().length);
          rows = header.features() + (header.bias() >= 0 ? 1L : 0L);
        }
        at = next;
      }
    }
    if (vectors == 0) {
      throw new InputException(
          file,
          header.isEmpty()
              ? "it is empty, not a model."
              : "the model is cut off before the line \"w\".");
    }
    if (count / vectors < rows) {
      throw new InputException(
          file,
          "the header promises "
              + rows
              + " lines of weights, but there are "
              + count / vectors
              + ". Is the file cut off?");
    }
    // LIBLINEAR ends each line of weights with a blank, so only a cut explains the lack of both.
    if (source.endedInAWord()) {
      throw new InputException(
          file, "the last line looks cut off. If it is whole, end it with a line break.");
    }
    try {
      return LinearModel.of(
          header.type(), header.labels(), 1, header.bias(), Arrays.copyOf(weights, count));
    } catch (IllegalArgumentException e) {
      throw new InputException(file, Objects.toString(e.getMessage()));
    }
  }

  private void readRow(byte[] text, int from, int to) throws InputException {
    int before = count;
    for (int at = from; at < to && text[at] != '#'; ) {
      if (isBlank(text[at])) {
        at++;
        continue;
      }
      double weight = scanner.scan(text, at);
      if (!Double.isFinite(weight) || !isBlank(text[scanner.end()])) {
        int end = at;
        while (!isBlank(text[end])) {
          end++;
        }
        String word = new String(text, at, end - at, StandardCharsets.UTF_8);
        throw new InputException(file, line, Quoted.of(word) + " is not a finite number.");
      }
      add(weight);
      at = scanner.end();
    }
    if (count > before && count - before != vectors) {
      throw new InputException(
          file,
          line,
          "there are "
              + (count - before)
              + " weights, but each feature needs "
              + vectors
              + "."
              + (count - before < vectors ? " Is the file cut off?" : ""));
    }
    if (count / vectors > rows) {
      throw new InputException(
          file, line, "the header promises only " + rows + " lines of weights.");
    }
  }

  private void add(double weight) throws InputException {
    if (count == MAX_WEIGHTS) {
      throw new InputException(file, line, "a model can have at most " + MAX_WEIGHTS + " weights.");
    }
    if (count == weights.length) {
      weights = Arrays.copyOf(weights, 2 * count);
    }
    weights[count++] = weight;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\n' || b == '\r' || b == '\t';
  }
}
