package org.fenchel.cli.internal.batch;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * The words of a job's line. Blanks, quotes, backslashes and comments work as in a POSIX shell, and
 * nothing is expanded. On Windows a backslash is an ordinary character.
 */
public final class ShellWords {
  private static final boolean ESCAPES = File.separatorChar != '\\';
  private static final String PLAIN = "-_./:,=+@%";

  private ShellWords() {}

  /**
   * Splits a line, and drops a leading {@code fenchel}.
   *
   * @throws IllegalArgumentException if a quote is left open or the line ends in a backslash
   */
  static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    int at = 0;
    while (at < line.length() && line.charAt(at) != '#') {
      if (Character.isWhitespace(line.charAt(at))) {
        at++;
      } else {
        StringBuilder word = new StringBuilder();
        at = readWord(line, at, word);
        words.add(word.toString());
      }
    }
    boolean prefixed = words.size() > 1 && List.of("fenchel", "./fenchel").contains(words.get(0));
    return prefixed ? words.subList(1, words.size()) : words;
  }

  /** Returns where the word ends. */
  private static int readWord(String line, int start, StringBuilder word) {
    char quote = 0;
    int at = start;
    while (at < line.length() && (quote != 0 || !Character.isWhitespace(line.charAt(at)))) {
      char c = line.charAt(at++);
      if (c == '\\' && ESCAPES && quote != '\'') {
        if (at == line.length()) {
          throw new IllegalArgumentException(
              "the line ends in a backslash, but a job is one line.");
        }
        boolean escapes = quote == 0 || "\"\\$`".indexOf(line.charAt(at)) >= 0;
        word.append(escapes ? line.charAt(at++) : c);
      } else if (quote == 0 && (c == '"' || c == '\'')) {
        quote = c;
      } else if (c == quote) {
        quote = 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new IllegalArgumentException("a quote (" + quote + ") is not closed.");
    }
    return at;
  }

  /** Returns the one spelling of these words that results record. A shell reads it back too. */
  public static String join(List<String> words) {
    StringJoiner line = new StringJoiner(" ");
    for (String word : words) {
      boolean plain = !word.isEmpty();
      for (int i = 0; i < word.length(); i++) {
        char c = word.charAt(i);
        plain &= c < 128 && (Character.isLetterOrDigit(c) || PLAIN.indexOf(c) >= 0);
      }
      line.add(plain ? word : "'" + word.replace("'", "'\"'\"'") + "'");
    }
    return line.toString();
  }
}
