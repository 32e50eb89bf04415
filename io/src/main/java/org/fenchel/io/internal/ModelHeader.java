package org.fenchel.io.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fenchel.io.InputException;

/** The top of a LIBSVM or LIBLINEAR model: a key and its values on each line. */
public final class ModelHeader {
  /** The two kinds of model, each with the line that ends its header and the keys before that. */
  public enum Kind {
    LIBSVM(
        "LIBSVM",
        "LibsvmModels.read()",
        "SV",
        "svm_type kernel_type degree gamma coef0 nr_class total_sv rho label probA probB prob_density_marks nr_sv"),
    LIBLINEAR(
        "LIBLINEAR 2.3",
        "LiblinearModels.read()",
        "w",
        "solver_type nr_class label nr_feature bias");

    private final String maker;
    private final String reader;
    private final String lastLine;
    private final String keys;

    Kind(String maker, String reader, String lastLine, String keys) {
      this.maker = maker;
      this.reader = reader;
      this.lastLine = lastLine;
      this.keys = keys;
    }
  }

  private record Line(long number, Words all) {
    /** Returns the words after the key. */
    List<String> words() {
      return all.subList(1, all.size());
    }
  }

  private final Path file;
  private final Map<String, Line> lines = new HashMap<>();
  private final long linesRead;

  /** Reads the header, and leaves the source at the line after it. */
  public ModelHeader(Path file, TextSource source, Kind kind) throws IOException {
    this.file = file;
    TextLines text = new TextLines(source);
    for (Words words = text.nextWords();
        !words.equals(List.of(kind.lastLine));
        words = text.nextWords()) {
      if (words.isEmpty()) {
        throw new InputException(
            file,
            lines.isEmpty()
                ? "it is empty, not a model."
                : "the model is cut off before the line \"" + kind.lastLine + "\".");
      }
      add(kind, words.get(0), new Line(text.number(), words));
    }
    linesRead = text.number();
    text.release();
  }

  private void add(Kind kind, String key, Line line) throws InputException {
    if (!List.of(kind.keys.split(" ", -1)).contains(key)) {
      for (Kind other : Kind.values()) {
        if (other.keys.startsWith(key + " ")) {
          throw new InputException(
              file, "this is a model of " + other + "'s. Use " + other.reader + ".");
        }
      }
      throw new InputException(
          file,
          line.number(),
          Quoted.of(key) + " is not a key of a " + kind.maker + " model. Is this a model file?");
    }
    if (lines.put(key, line) != null) {
      throw new InputException(file, line.number(), "the key " + key + " appears twice.");
    }
  }

  /** LIBSVM writes {@code nan} where it had too few points for an estimate, which is none. */
  public boolean has(String key) {
    Line line = lines.get(key);
    return line != null && !line.words().contains("nan") && !line.words().contains("-nan");
  }

  public long linesRead() {
    return linesRead;
  }

  /** Returns the choice whose spelling is the key's value. */
  public <T> T choice(String key, T[] choices, Function<T, String> spelling) throws InputException {
    Line line = line(key, 1);
    List<String> known = new ArrayList<>();
    for (T choice : choices) {
      known.add(spelling.apply(choice));
    }
    int found = known.indexOf(line.words().get(0));
    if (found < 0) {
      throw new InputException(
          file,
          line.number(),
          key
              + " "
              + Quoted.of(line.words().get(0))
              + " is not supported. It can be "
              + String.join(", ", known)
              + ".");
    }
    return choices[found];
  }

  /** Returns a key's values, which must be so many finite numbers. */
  public double[] numbers(String key, long count) throws InputException {
    Line line = line(key, count);
    double[] numbers = line.all().numbers(1);
    for (int i = 0; i < numbers.length; i++) {
      if (Double.isNaN(numbers[i])) {
        throw new InputException(
            file, line.number(), Quoted.of(line.words().get(i)) + " is not a finite number.");
      }
    }
    return numbers;
  }

  /** Returns a key's values, which must be so many whole numbers from the least one up. */
  public int[] integers(String key, int count, int least) throws InputException {
    double[] numbers = numbers(key, count);
    int[] integers = new int[count];
    for (int i = 0; i < count; i++) {
      integers[i] = (int) numbers[i];
      if (integers[i] != numbers[i] || integers[i] < least) {
        Line line = line(key, count);
        throw new InputException(
            file, line.number(), key + " cannot be " + line.words().get(i) + ".");
      }
    }
    return integers;
  }

  private Line line(String key, long count) throws InputException {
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
