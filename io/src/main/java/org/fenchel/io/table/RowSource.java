package org.fenchel.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/** The rows of a file, one after another, before anything is known of what they mean. */
interface RowSource extends Closeable {
  /** Returns the next row, which the next call may overwrite, or null at the end. */
  @Nullable Fields next() throws IOException;

  /** Returns the text between cells, which is empty for a sheet, whose rows may end early. */
  String delimiter();

  /** Tells the format by its first bytes. The classes for workbooks load only for a workbook. */
  static RowSource open(Path file, InputStream opened, TableOptions options, List<String> notes)
      throws IOException {
    PushbackInputStream in = new PushbackInputStream(opened, 4);
    byte[] head = in.readNBytes(4);
    in.unread(head);
    if (Arrays.equals(head, new byte[] {'P', 'K', 3, 4})) {
      return SheetRows.open(file, in, options.sheet, notes);
    }
    if (Arrays.equals(head, new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0})) {
      throw new InputException(
          file,
          "this is an .xls workbook, or one with a password. Save it as plain .xlsx or as CSV.");
    }
    if (options.sheet != null) {
      notes.add("This is text and has no sheets, so the choice of a sheet has no effect.");
    }
    return TextRows.open(file, new DecodedText(in, notes), options, notes);
  }
}
