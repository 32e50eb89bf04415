package org.fenchel.io.data;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.io.internal.TextBuffer;

/**
 * Writes predictions as LIBSVM and LIBLINEAR do, one to a line, with classes by their names in
 * UTF-8. A name that would break its line, or a field of it, is written as a JSON string.
 */
public final class PredictionWriter {
  private final OutputStream out;
  private final List<String> names;
  private final TextBuffer text = new TextBuffer();

  /** Writes to a stream, which stays open, for a model with this encoding. */
  public PredictionWriter(Encoding encoding, OutputStream out) {
    this.out = out;
    names = encoding.classNames();
  }

  /** Appends labels or values. */
  public void write(double[] predictions) throws IOException {
    for (double prediction : predictions) {
      label(prediction, false).append('\n');
    }
    text.drainTo(out);
  }

  /** Appends labels, each followed by the probabilities of all classes to six digits. */
  public void write(double[] predictions, double[][] probabilities) throws IOException {
    for (int point = 0; point < predictions.length; point++) {
      label(predictions[point], true);
      for (double probability : probabilities[point]) {
        text.append(' ').append(PrintfNumbers.general(probability, 6));
      }
      text.append('\n');
    }
    text.drainTo(out);
  }

  /** Writes the first line of a file of probabilities, which gives the order of the classes. */
  public void writeLabels(int[] labels) throws IOException {
    text.append("labels");
    for (int label : labels) {
      text.append(' ');
      label(label, true);
    }
    text.append('\n').drainTo(out);
  }

  private TextBuffer label(double label, boolean amongFields) {
    if (names.isEmpty()) {
      return text.appendNumber(label);
    }
    String name = Labels.nameOf(label, names);
    boolean plain = !name.isEmpty() && !name.startsWith("\"");
    for (int i = 0; i < name.length(); i++) {
      plain &= !Character.isISOControl(name.charAt(i)) && !(amongFields && name.charAt(i) == ' ');
    }
    return plain ? text.append(name.getBytes(StandardCharsets.UTF_8)) : text.appendQuoted(name);
  }
}
