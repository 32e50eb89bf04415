package org.fenchel.io.data.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.svm.Projection;

/** Reads the lines that {@link ModelTrailer} writes, one at a time. */
final class TrailerParser {
  private final Path file;
  private final Set<String> keys = new HashSet<>();
  private Encoding encoding = Encoding.NONE;
  private int[] features = new int[0];
  private double[] weights = new double[0];
  private int announcedFeatures;
  private int components;
  private int featuresRead;

  TrailerParser(Path file) {
    this.file = file;
  }

  void accept(long line, String text) throws InputException {
    if (text.isEmpty()) {
      return;
    }
    try {
      if (keys.contains("end") || !text.startsWith(ModelTrailer.PREFIX)) {
        throw new IllegalArgumentException(Quoted.of(text) + " does not belong here.");
      }
      List<String> words = words(text.substring(ModelTrailer.PREFIX.length()));
      String key = words.isEmpty() ? "" : words.remove(0);
      if (key.equals("encoding") && integer(only(words, 1)) > ModelTrailer.VERSION) {
        throw new InputException(
            file,
            line,
            "a later Fenchel wrote this model, with version "
                + words.get(0)
                + " of the encoding. This one reads version "
                + ModelTrailer.VERSION
                + ".");
      }
      if (!keys.add(key) && !key.equals("feature")) {
        throw new IllegalArgumentException(Quoted.of(key) + " appears twice.");
      }
      encoding = with(key, words);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          file, line, "the model's encoding is cut off or damaged. " + e.getMessage());
    }
  }

  private Encoding with(String key, List<String> words) {
    return switch (key) {
      case "encoding" -> encoding;
      case "classes" -> encoding.classNames(words);
      case "selected" -> encoding.selectedClasses(words);
      case "features" -> encoding.columns(new Columns(integer(only(words, 1)), List.of(), "", -1));
      case "names" -> {
        Columns c = columns();
        yield encoding.columns(new Columns(c.count(), words, c.target(), c.targetPosition()));
      }
      case "target" -> {
        int position = integer(only(words, 2));
        yield encoding.columns(
            new Columns(columns().count(), columns().names(), words.get(1), position));
      }
      case "projection" -> {
        announcedFeatures = integer(only(words, 2));
        components = integer(words.get(1));
        yield encoding;
      }
      case "feature" -> {
        addFeature(words);
        yield encoding;
      }
      case "shift" -> {
        if (integer(only(words, 1)) != 1) {
          throw new IllegalArgumentException("The shift can only be 1.");
        }
        yield encoding.shifted(true);
      }
      case "end" -> keys.contains("projection") ? encoding.projection(projection()) : encoding;
      default -> throw new IllegalArgumentException(Quoted.of(key) + " is not one of its keys.");
    };
  }

  private Columns columns() {
    if (encoding.columns().isEmpty()) {
      throw new IllegalArgumentException("The number of features is missing.");
    }
    return encoding.columns().get();
  }

  /** The arrays grow with the lines that are there, whatever was announced. */
  private void addFeature(List<String> words) {
    int index = integer(only(words, components + 1L));
    if (featuresRead == announcedFeatures) {
      throw new IllegalArgumentException("The projection has more features than it announces.");
    }
    if (featuresRead == features.length) {
      features = Arrays.copyOf(features, Math.min(announcedFeatures, 2 * featuresRead + 1));
      weights = Arrays.copyOf(weights, Shape.of(features.length, components).size());
    }
    for (int k = 0; k < components; k++) {
      weights[featuresRead * components + k] = DecimalScanner.parse(words.get(k + 1));
    }
    features[featuresRead++] = index;
  }

  private Projection projection() {
    if (featuresRead != announcedFeatures) {
      throw new IllegalArgumentException(
          "The projection has " + featuresRead + " of its " + announcedFeatures + " features.");
    }
    return Projection.of(features, Tensor.wrap(weights, featuresRead, components));
  }

  Encoding finish() throws InputException {
    if (!keys.contains("end")) {
      throw new InputException(file, "the model is cut off before the line \"# fenchel end\".");
    }
    return encoding;
  }

  /** Returns the first of the words, of which there must be so many. */
  private static String only(List<String> words, long count) {
    if (words.size() != count) {
      throw new IllegalArgumentException(
          "The line has " + words.size() + " values, but needs " + count + ".");
    }
    return words.get(0);
  }

  private static int integer(String word) {
    double number = DecimalScanner.parse(word);
    if (number < 0 || number != (int) number) {
      throw new IllegalArgumentException(Quoted.of(word) + " is not a whole number from 0 up.");
    }
    return (int) number;
  }

  private static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    for (int at = 0, end; at < text.length(); at = end + 1) {
      boolean quoted = text.charAt(at) == '"';
      end = text.indexOf(quoted ? '"' : ' ', quoted ? at + 1 : at);
      if (quoted && end < 0) {
        throw new IllegalArgumentException("A name has no closing quote.");
      }
      end = end < 0 ? text.length() : end;
      if (end > at) {
        words.add(quoted ? unescaped(text.substring(at + 1, end)) : text.substring(at, end));
      }
    }
    return words;
  }

  private static String unescaped(String text) {
    StringBuilder name = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      if (text.charAt(at) != '\\') {
        name.append(text.charAt(at++));
      } else if (text.startsWith("u", at + 1) && at + 6 <= text.length()) {
        name.append((char) HexFormat.fromHexDigits(text, at + 2, at + 6));
        at += 6;
      } else {
        throw new IllegalArgumentException("A backslash is not followed by u and four digits.");
      }
    }
    return name.toString();
  }
}
