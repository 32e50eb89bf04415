package org.fenchel.io.libsvm;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.io.internal.TextLines;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.Scaling;

/** Reads and writes the files in which {@code svm-scale} saves its ranges, without loss. */
public final class LibsvmRanges {
  private record Line(long number, List<String> words) {}

  private LibsvmRanges() {}

  /**
   * Reads a range file.
   *
   * @throws InputException if it is missing, cut off or malformed
   */
  public static Scaling read(Path file) throws IOException {
    try (TextSource source = TextSource.open(file)) {
      return read(file, new TextLines(source));
    }
  }

  private static Scaling read(Path file, TextLines lines) throws IOException {
    List<Scaling.Range> labels = new ArrayList<>();
    Line line = take(file, lines);
    if (line.words().equals(List.of("y"))) {
      labels.add(range(file, take(file, lines), 2));
      labels.add(range(file, take(file, lines), 2));
      line = take(file, lines);
    }
    if (!line.words().equals(List.of("x"))) {
      throw new InputException(file, line.number(), "\"x\" is missing. Is this a range file?");
    }
    Scaling.Range onto = range(file, take(file, lines), 2);
    Map<Integer, Scaling.Range> ranges = new HashMap<>();
    for (List<String> words = lines.nextWords(); !words.isEmpty(); words = lines.nextWords()) {
      Line feature = new Line(lines.number(), words);
      double index = DecimalScanner.parse(feature.words().get(0));
      if (!(index >= 0 && index < Integer.MAX_VALUE && index == (int) index)) {
        throw new InputException(
            file, feature.number(), Quoted.of(feature.words().get(0)) + " is not a feature index.");
      }
      if (ranges.put((int) index, range(file, feature, 3)) != null) {
        throw new InputException(
            file, feature.number(), "the index " + (int) index + " appears twice.");
      }
    }
    Scaling scaling = Scaling.of(ranges, onto);
    return labels.isEmpty() ? scaling : scaling.labels(labels.get(1), labels.get(0));
  }

  private static Line take(Path file, TextLines lines) throws IOException {
    List<String> words = lines.nextWords();
    if (words.isEmpty()) {
      throw new InputException(file, "the range file is empty or cut off.");
    }
    return new Line(lines.number(), words);
  }

  /** Returns the range at the end of a line of so many words. */
  private static Scaling.Range range(Path file, Line line, int count) throws InputException {
    List<String> words = line.words();
    if (words.size() == count) {
      double min = DecimalScanner.parse(words.get(count - 2));
      double max = DecimalScanner.parse(words.get(count - 1));
      if (min <= max && Double.isFinite(max - min)) {
        return new Scaling.Range(min, max);
      }
    }
    throw new InputException(
        file,
        line.number(),
        Quoted.of(String.join(" ", words))
            + " is not "
            + (count == 3 ? "an index, " : "")
            + "a lower end and an upper end. Is the file cut off?");
  }

  /** Writes a range file to a stream, which stays open. Constant features are left out. */
  public static void write(Scaling scaling, OutputStream out) throws IOException {
    TextBuffer text = new TextBuffer();
    if (scaling.labelRange().isPresent()) {
      append(text.append("y\n"), scaling.labelsOnto().orElseThrow());
      append(text, scaling.labelRange().get());
    }
    append(text.append("x\n"), scaling.onto());
    for (Map.Entry<Integer, Scaling.Range> feature : scaling.ranges().entrySet()) {
      if (feature.getValue().min() < feature.getValue().max()) {
        append(text.appendIndex(feature.getKey()).append(' '), feature.getValue());
      }
    }
    text.drainTo(out);
  }

  private static void append(TextBuffer text, Scaling.Range range) {
    text.append(PrintfNumbers.general(range.min(), 17)).append(' ');
    text.append(PrintfNumbers.general(range.max(), 17)).append('\n');
  }
}
