package org.fenchel.io.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.Reader;
import java.util.Iterator;

/** Has FastCSV split text into {@link Fields}, with no object made per cell. */
final class Splitter extends CsvCallbackHandler<Fields> {
  /** The delimiter that stands for any run of spaces and tabs. */
  static final String BLANKS = " ";

  /** A delimiter that no text has, for a single column. */
  static final String NONE = "\0";

  private static final int LONGEST_CELL = 1 << 24;

  private final Fields fields = new Fields();
  private final boolean runs;

  Splitter(String delimiter) {
    runs = delimiter.equals(BLANKS);
  }

  /** Starts on the text. Allowing blanks around quotes takes FastCSV's slower parser. */
  Iterator<Fields> split(Reader text, String delimiter, boolean paddedQuotes) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(paddedQuotes && !runs)
        .maxBufferSize(LONGEST_CELL)
        .build(this, text)
        .iterator();
  }

  /** Returns the line where the row in hand starts. */
  long line() {
    return fields.line;
  }

  @Override
  protected void beginRecord(long line) {
    fields.clear(line);
  }

  @Override
  protected void addField(char[] text, int offset, int length, boolean quoted) {
    if (!runs || quoted) {
      fields.add(text, offset, length);
      return;
    }
    int start = offset;
    for (int at = offset; at <= offset + length; at++) {
      if (at == offset + length || text[at] == '\t') {
        if (at > start) {
          fields.add(text, start, at - start);
        }
        start = at + 1;
      }
    }
  }

  @Override
  protected Fields buildRecord() {
    return fields;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return fields.size();
  }

  @Override
  protected void setComment(char[] text, int offset, int length) {
    throw new IllegalStateException("Comments are not switched on.");
  }

  @Override
  protected void setEmpty() {
    fields.clear(fields.line);
  }
}
