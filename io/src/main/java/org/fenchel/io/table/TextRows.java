package org.fenchel.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.ReadLimits;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
final class TextRows implements RowSource {
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARS = Math.min(1 << 23, ReadLimits.ALLOWANCE / 8);

  /** A last line of our own. If it does not come back as a row, an open quote has swallowed it. */
  private static final char END = 0xffff;

  private final Path file;
  private final Reader text;
  private final String delimiter;
  private final Splitter splitter;
  private final Iterator<Fields> rows;
  private final Framed framed;
  private boolean declared;

  private TextRows(Path file, Reader text, String sample, String delimiter, boolean declared) {
    this.file = file;
    this.text = text;
    this.delimiter = delimiter;
    this.declared = declared;
    splitter = new Splitter(delimiter);
    framed = new Framed(file, sample, text);
    rows = splitter.split(framed, delimiter, Delimiters.padsQuotes(sample, delimiter));
  }

  static RowSource open(Path file, Reader text, TableOptions options, List<String> notes)
      throws IOException {
    String sample = sample(text);
    if (sample.indexOf(0) >= 0) {
      throw new InputException(
          file, "this is not a table. It is neither text nor an .xlsx workbook.");
    }
    // Excel's way to declare the delimiter: a first line such as sep=;
    int mark = sample.startsWith("\"") ? 1 : 0;
    boolean declared =
        sample.regionMatches(true, mark, "sep=", 0, 4)
            && sample.length() > 5 + 2 * mark
            && ",;\t|: ".indexOf(sample.charAt(4 + mark)) >= 0
            && sample.charAt(5 + 2 * mark) < ' ';
    String delimiter = options.delimiter;
    if (delimiter == null) {
      delimiter =
          declared
              ? sample.substring(4 + mark, 5 + mark)
              : Delimiters.detect(file, sample, options, notes);
    }
    return new TextRows(file, text, sample, delimiter, declared);
  }

  private static String sample(Reader text) throws IOException {
    StringBuilder sample = new StringBuilder();
    char[] buffer = new char[1 << 12];
    int lines = 0;
    int count;
    while (lines < SAMPLE_LINES
        && sample.length() < SAMPLE_CHARS
        && (count = text.read(buffer)) >= 0) {
      sample.append(buffer, 0, count);
      for (int i = 1; i < count; i++) {
        lines +=
            (buffer[i] == '\n' || buffer[i] == '\r')
                    && buffer[i - 1] != '\r'
                    && buffer[i - 1] != '\n'
                ? 1
                : 0;
      }
    }
    return sample.substring(sample.length() > 0 && sample.charAt(0) == 0xfeff ? 1 : 0);
  }

  @Override
  public @Nullable Fields next() throws IOException {
    try {
      if (declared) {
        declared = false;
        rows.next();
      }
      Fields row = rows.next();
      framed.inRow = 0;
      if (row.size() > ReadLimits.MOST_COLUMNS) {
        throw ReadLimits.tooWide(file, row.line);
      }
      int last = row.start(row.size()) - 1;
      if (last < 0 || row.chars[last] != END) {
        return row;
      }
      if (last == 0 && !rows.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      throw e.getCause() == null ? new IOException(e) : e.getCause();
    } catch (CsvParseException e) {
      throw new InputException(
          file,
          splitter.line(),
          "a quoted cell does not end at its closing quote, or has none. Write a quote inside a cell twice.");
    }
    throw new InputException(
        file, splitter.line(), "a quote is never closed. Is the file cut off?");
  }

  @Override
  public String delimiter() {
    return delimiter;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** The sample, then the rest of the text, then the last line. */
  private static final class Framed extends Reader {
    private static final int PIECE = 1 << 16;

    private final Deque<Reader> parts = new ArrayDeque<>();

    private final Path file;

    /** The characters handed out since the last whole row. */
    private long inRow;

    Framed(Path file, String sample, Reader rest) {
      this.file = file;
      parts.add(new StringReader(sample));
      parts.add(rest);
      parts.add(new StringReader("\n" + END));
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      if (inRow > ReadLimits.ALLOWANCE) {
        throw ReadLimits.tooLong(file, "a row, or a quote that is never closed,");
      }
      for (; !parts.isEmpty(); parts.remove()) {
        int count = parts.element().read(target, offset, Math.min(length, PIECE));
        if (count >= 0) {
          inRow += count;
          return count;
        }
      }
      return -1;
    }

    @Override
    public void close() {
      parts.clear();
    }
  }
}
