package org.fenchel.io.data.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.Projection;

/**
 * Keeps an {@link Encoding} in comment lines after the last support vector or weight of a model
 * file, where LIBSVM and LIBLINEAR have stopped reading. A tab after the header's last word
 * announces it, so that a file which is cut just before it does not pass for whole.
 *
 * <pre>{@code
 * // Writing
 * text.append("SV").append(ModelTrailer.headerEnd(encoding));
 * ... // the support vectors
 * ModelTrailer.write(encoding, out);
 *
 * // Reading. The source then ends where the trailer starts.
 * ModelTrailer trailer = ModelTrailer.watch(file, source, "SV");
 * ... // read the header and the support vectors, to the end of the source
 * Encoding encoding = trailer.encoding();
 * }</pre>
 */
public final class ModelTrailer implements TextSource.Filter {
  static final String PREFIX = "# fenchel ";
  static final int VERSION = 1;

  private final Path file;
  private final String lastHeaderWord;
  private final TrailerParser parser;
  private long line;
  private boolean inHeader = true;
  private boolean announced;
  private boolean inTrailer;

  private ModelTrailer(Path file, String lastHeaderWord) {
    this.file = file;
    this.lastHeaderWord = lastHeaderWord;
    parser = new TrailerParser(file);
  }

  /** Takes the trailer out of a source from which nothing has been read yet. */
  public static ModelTrailer watch(Path file, TextSource source, String lastHeaderWord) {
    ModelTrailer trailer = new ModelTrailer(file, lastHeaderWord);
    source.filter(trailer);
    return trailer;
  }

  @Override
  public int keep(byte[] bytes, int from, int to) throws InputException {
    int kept = inTrailer ? from : to;
    for (int at = from, next; at < to; at = next) {
      next = TextSource.nextLine(bytes, at, to);
      line++;
      if (inHeader || inTrailer || bytes[at] == '#') {
        String text = new String(bytes, at, next - at, StandardCharsets.UTF_8);
        if (inHeader) {
          inHeader = !text.strip().equals(lastHeaderWord);
          announced = !inHeader && text.contains(lastHeaderWord + "\t");
        } else if (inTrailer || text.startsWith(PREFIX + "encoding")) {
          kept = Math.min(kept, at);
          inTrailer = true;
          parser.accept(line, text.strip());
        }
      }
    }
    return kept;
  }

  /**
   * Returns what the trailer holds, once the source has been read to its end.
   *
   * @throws InputException if it is cut off, or was announced and is missing
   */
  public Encoding encoding() throws InputException {
    if (announced && !inTrailer) {
      throw new InputException(
          file,
          "the model is cut off: the tab after \""
              + lastHeaderWord
              + "\" announces lines that start with \"# fenchel\" at its end.");
    }
    return inTrailer ? parser.finish() : Encoding.NONE;
  }

  /** Returns what follows the last word of the header, line break included. */
  public static String headerEnd(Encoding encoding) {
    return encoding.equals(Encoding.NONE) ? "\n" : "\t\n";
  }

  /** Writes the trailer in ASCII, if there is anything to hold. */
  public static void write(Encoding encoding, OutputStream out) throws IOException {
    if (encoding.equals(Encoding.NONE)) {
      return;
    }
    TextBuffer text = new TextBuffer();
    text.append(PREFIX + "encoding ").appendIndex(VERSION).append('\n');
    names(text, "classes", encoding.classNames());
    names(text, "selected", encoding.selectedClasses());
    if (encoding.columns().isPresent()) {
      Columns columns = encoding.columns().get();
      text.append(PREFIX + "features ").appendIndex(columns.count()).append('\n');
      names(text, "names", columns.names());
      if (columns.targetPosition() >= 0) {
        text.append(PREFIX + "target ").appendIndex(columns.targetPosition());
        text.append(' ').appendQuoted(columns.target()).append('\n');
      }
    }
    if (encoding.projection().isPresent()) {
      projection(text, encoding.projection().get(), out);
    }
    text.append(encoding.shifted() ? PREFIX + "shift 1\n" : "").append(PREFIX + "end\n");
    text.drainTo(out);
  }

  private static void projection(TextBuffer text, Projection projection, OutputStream out)
      throws IOException {
    int[] features = projection.features();
    int components = projection.components();
    double[] weights = projection.weights().toDoubleArray();
    text.append(PREFIX + "projection ").appendIndex(features.length);
    text.append(' ').appendIndex(components).append('\n');
    for (int j = 0; j < features.length; j++) {
      text.append(PREFIX + "feature ").appendIndex(features[j]);
      for (int k = 0; k < components; k++) {
        text.append(' ').appendNumber(weights[j * components + k]);
      }
      text.append('\n').drainTo(out);
    }
  }

  private static void names(TextBuffer text, String key, List<String> names) {
    if (!names.isEmpty()) {
      text.append(PREFIX).append(key);
      for (String name : names) {
        text.append(' ').appendQuoted(name);
      }
      text.append('\n');
    }
  }
}
