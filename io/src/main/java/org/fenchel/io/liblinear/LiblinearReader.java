package org.fenchel.io.liblinear;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.ModelHeader;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;

/** Reads one model file. Its memory grows with what the file holds, not with what it claims. */
final class LiblinearReader {
  private static final int MAX_WEIGHTS = 1 << 30;

  private final Path file;

  private final DecimalScanner scanner = new DecimalScanner();
  private double[] weights = new double[1024];
  private int count;
  private long line;
  private long rows;

  /** The number of weights on a line. */
  private int vectors;

  LiblinearReader(Path file) {
    this.file = file;
  }

  LinearModel read(TextSource source) throws IOException {
    ModelHeader header = new ModelHeader(file, source, ModelHeader.Kind.LIBLINEAR);
    LinearType type = header.choice("solver_type", LinearType.values(), LiblinearModels::nameOf);
    int[] labels = labels(header, type);
    double bias = header.numbers("bias", 1)[0];
    vectors = type.vectors(labels.length);
    rows = header.integers("nr_feature", 1, 0)[0] + (bias >= 0 ? 1L : 0L);
    line = header.linesRead();
    for (TextSource.Block block = new TextSource.Block(); source.next(block); ) {
      for (int at = 0, next; at < block.length(); at = next) {
        next = TextSource.nextLine(block.bytes(), at, block.length());
        line++;
        readRow(block.bytes(), at, next);
      }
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
      return LinearModel.of(type, labels, 1, bias, Arrays.copyOf(weights, count));
    } catch (IllegalArgumentException e) {
      throw new InputException(file, Objects.toString(e.getMessage()));
    }
  }

  private int[] labels(ModelHeader header, LinearType type) throws InputException {
    int classes = header.integers("nr_class", 1, 1)[0];
    if (!type.isRegression()) {
      return header.integers("label", classes, Integer.MIN_VALUE);
    }
    if (classes != 2 || header.has("label")) {
      throw new InputException(file, "a regression has nr_class 2 and no labels.");
    }
    return new int[0];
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
