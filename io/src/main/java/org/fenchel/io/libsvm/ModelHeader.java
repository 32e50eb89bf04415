package org.fenchel.io.libsvm;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmType;

/** The lines of a model file up to {@code SV}: a key and its values on each. */
final class ModelHeader {
  /** LIBSVM's names for the kernels are those of {@link SvmKernel.Type}, in lower case. */
  static final List<String> KERNEL_NAMES =
      List.of("linear", "polynomial", "rbf", "sigmoid", "precomputed");

  /** The same goes for {@link SvmType}. */
  static final List<String> TYPE_NAMES =
      List.of("c_svc", "nu_svc", "one_class", "epsilon_svr", "nu_svr");

  private static final Set<String> KEYS =
      Set.of(
          "svm_type",
          "kernel_type",
          "degree",
          "gamma",
          "coef0",
          "nr_class",
          "total_sv",
          "rho",
          "label",
          "probA",
          "probB",
          "prob_density_marks",
          "nr_sv");

  private final Path file;
  private final Map<String, Line> lines = new HashMap<>();
  private long linesRead;

  private record Line(long number, List<String> words) {}

  /** Reads the header, and leaves the source at the first support vector. */
  ModelHeader(Path file, TextSource source) throws IOException {
    this.file = file;
    TextSource.Block block = new TextSource.Block();
    while (source.next(block)) {
      for (int at = 0; at < block.length(); ) {
        int next = TextSource.nextLine(block.bytes(), at, block.length());
        linesRead++;
        List<String> words =
            words(new String(block.bytes(), at, next - at, StandardCharsets.UTF_8));
        at = next;
        if (words.equals(List.of("SV"))) {
          source.unread(block, at);
          return;
        }
        add(words);
      }
    }
    throw new InputException(
        file,
        lines.isEmpty()
            ? "it is empty, not a model."
            : "the model is cut off before the line \"SV\".");
  }

  private static List<String> words(String line) {
    int comment = line.indexOf('#');
    List<String> words = new ArrayList<>();
    StringTokenizer tokens = new StringTokenizer(comment < 0 ? line : line.substring(0, comment));
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  private void add(List<String> words) throws InputException {
    if (words.isEmpty()) {
      return;
    }
    String key = words.get(0);
    if (!KEYS.contains(key)) {
      throw new InputException(
          file,
          linesRead,
          Quoted.of(key) + " is not a key of a LIBSVM model. Is this a model file?");
    }
    if (lines.put(key, new Line(linesRead, words.subList(1, words.size()))) != null) {
      throw new InputException(file, linesRead, "the key " + key + " appears twice.");
    }
  }

  static String kernelName(SvmKernel.Type type) {
    return type.name().toLowerCase(Locale.ROOT);
  }

  /** LIBSVM writes {@code nan} where it had too few points for an estimate, which is none. */
  boolean has(String key) {
    Line line = lines.get(key);
    return line != null && !line.words().contains("nan") && !line.words().contains("-nan");
  }

  long linesRead() {
    return linesRead;
  }

  /** Returns a key's value, which must be one of the choices. */
  String choice(String key, List<String> choices) throws InputException {
    Line line = line(key, 1);
    if (!choices.contains(line.words().get(0))) {
      throw new InputException(
          file,
          line.number(),
          key
              + " "
              + Quoted.of(line.words().get(0))
              + " is not supported. It can be "
              + String.join(", ", choices)
              + ".");
    }
    return line.words().get(0);
  }

  double[] numbers(String key, long count) throws InputException {
    Line line = line(key, count);
    double[] numbers = new double[line.words().size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = DecimalScanner.parse(line.words().get(i));
      if (Double.isNaN(numbers[i])) {
        throw new InputException(
            file, line.number(), Quoted.of(line.words().get(i)) + " is not a finite number.");
      }
    }
    return numbers;
  }

  int[] integers(String key, int count, int least) throws InputException {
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
