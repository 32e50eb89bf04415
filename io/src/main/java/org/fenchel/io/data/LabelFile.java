package org.fenchel.io.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextLines;
import org.fenchel.io.internal.TextSource;
import org.fenchel.io.internal.Vocabulary;

/** Reads labels that have a file of their own: IDX, {@code .npy}, or text with one on each line. */
final class LabelFile {
  private LabelFile() {}

  static Labels read(DataFile data, Path file, long points) throws IOException {
    Labels labels;
    try (InputStream opened = InputFiles.open(file)) {
      long capacity = InputSize.of(file, opened).atMost();
      PushbackInputStream in = new PushbackInputStream(opened, 8);
      if (StoredArray.matches(Formats.peek(in, 8))) {
        InputFiles.allowAnyExpansion(opened);
        StoredArray array = StoredArray.open(file, in, capacity);
        if (array.width() == 1 && array.rows() != points) {
          throw mismatch(data, file, array.rows(), points);
        }
        labels = ofArray(file, array);
      } else {
        labels = ofText(data, file, TextSource.of(file, in), points);
      }
    }
    if (labels.count() != points) {
      throw mismatch(data, file, labels.count(), points);
    }
    return labels;
  }

  private static Labels ofArray(Path file, StoredArray array) throws IOException {
    if (array.width() != 1) {
      throw new InputException(
          file,
          "labels are one number for each point, not an array of shape " + array.shapeText() + ".");
    }
    double[] numbers = new double[array.checkRoom(array.rows())];
    double[] row = new double[1];
    for (int point = 0; point < numbers.length; point++) {
      array.read(row);
      numbers[point] = array.finite(row, 0);
    }
    return Labels.of(numbers);
  }

  /** One line too many is a header, if it is a word that no other line has. */
  private static Labels ofText(DataFile data, Path file, TextSource text, long points)
      throws IOException {
    List<String> cells = new ArrayList<>();
    Map<String, Long> firstLines = new LinkedHashMap<>();
    TextLines lines = new TextLines(text);
    long count = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      String cell = line.strip();
      // Labels beyond the points are only counted, for the message.
      if (!cell.isEmpty() && !cell.startsWith("# ") && count++ <= points) {
        cell = unquoted(file, lines.number(), cell);
        cells.add(cell);
        if (Double.isNaN(DecimalScanner.parse(cell))) {
          firstLines.putIfAbsent(cell, lines.number());
        }
      }
    }
    if (count > points + 1) {
      throw mismatch(data, file, count, points);
    }
    if (cells.size() == points + 1
        && cells.lastIndexOf(cells.get(0)) == 0
        && firstLines.containsKey(cells.get(0))) {
      firstLines.remove(cells.remove(0));
    }
    for (Map.Entry<String, Long> word : firstLines.entrySet()) {
      if (data.realTargets || Vocabulary.isNoValue(word.getKey())) {
        throw new InputException(
            file,
            word.getValue(),
            "the label " + Quoted.of(word.getKey()) + " is not a finite number.");
      }
    }
    return Labels.of(cells);
  }

  private static String unquoted(Path file, long line, String cell) throws InputException {
    if (cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")) {
      return cell.substring(1, cell.length() - 1).replace("\"\"", "\"");
    }
    if (cell.contains(",") || cell.contains(";") || cell.contains("\t")) {
      throw new InputException(
          file,
          line,
          Quoted.of(cell) + " is more than one label. If it is a name, put it in quotes.");
    }
    return cell;
  }

  private static InputException mismatch(DataFile data, Path file, long labels, long points) {
    return new InputException(
        file, "it has " + labels + " labels, but " + data.file + " has " + points + " points.");
  }
}
