package org.fenchel.io.liblinear;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.svm.linear.LinearType;

/** The lines of a model file up to {@code w}: a key and its values on each. */
final class Header {
  private static final List<String> KEYS =
      List.of("solver_type", "nr_class", "label", "nr_feature", "bias");

  private final Path file;
  private final Map<String, Line> lines = new HashMap<>();

  private record Line(long number, List<String> words) {}

  Header(Path file) {
    this.file = file;
  }

  /** Takes a line, and returns whether it ends the header. */
  boolean accept(long number, String text) throws InputException {
    List<String> words = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(text); tokens.hasMoreTokens(); ) {
      words.add(tokens.nextToken());
    }
    if (words.isEmpty() || words.get(0).startsWith("#") || words.equals(List.of("w"))) {
      return words.equals(List.of("w"));
    }
    String key = words.remove(0);
    if (key.equals("svm_type")) {
      throw new InputException(file, "this is a model of LIBSVM's. Use 'fenchel svm predict'.");
    }
    if (!KEYS.contains(key)) {
      throw new InputException(
          file,
          number,
          Quoted.of(key) + " is not a key of a LIBLINEAR 2.3 model. Is this a model file?");
    }
    if (lines.put(key, new Line(number, words)) != null) {
      throw new InputException(file, number, "the key " + key + " appears twice.");
    }
    return false;
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  LinearType type() throws InputException {
    Line line = line("solver_type", 1);
    for (LinearType type : LinearType.values()) {
      if (LiblinearModels.nameOf(type).equals(line.words().get(0))) {
        return type;
      }
    }
    throw new InputException(
        file,
        line.number(),
        Quoted.of(line.words().get(0)) + " is not a solver type of LIBLINEAR 2.3.");
  }

  int[] labels() throws InputException {
    int classes = integer("nr_class", 1);
    if (type().isRegression()) {
      if (classes != 2 || lines.containsKey("label")) {
        throw new InputException(file, "a regression has nr_class 2 and no labels.");
      }
      return new int[0];
    }
    Line line = line("label", classes);
    int[] labels = new int[classes];
    for (int m = 0; m < classes; m++) {
      labels[m] = integer("label", line, m, Integer.MIN_VALUE);
    }
    return labels;
  }

  int features() throws InputException {
    return integer("nr_feature", 0);
  }

  double bias() throws InputException {
    return number(line("bias", 1), 0);
  }

  private int integer(String key, int least) throws InputException {
    return integer(key, line(key, 1), 0, least);
  }

  private int integer(String key, Line line, int position, int least) throws InputException {
    double number = number(line, position);
    if (number != (int) number || number < least) {
      throw new InputException(
          file, line.number(), key + " cannot be " + Quoted.of(line.words().get(position)) + ".");
    }
    return (int) number;
  }

  private double number(Line line, int position) throws InputException {
    double number = DecimalScanner.parse(line.words().get(position));
    if (Double.isNaN(number)) {
      throw new InputException(
          file, line.number(), Quoted.of(line.words().get(position)) + " is not a finite number.");
    }
    return number;
  }

  private Line line(String key, int count) throws InputException {
    Line line = lines.get(key);
    if (line == null) {
      throw new InputException(file, "the model has no line \"" + key + "\".");
    }
    if (line.words().size() != count) {
      throw new InputException(
          file,
          line.number(),
          key + " has " + line.words().size() + " values, but needs " + count + ".");
    }
    return line;
  }
}
