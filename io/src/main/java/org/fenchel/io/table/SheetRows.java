package org.fenchel.io.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an {@code .xlsx} workbook. A formula gives the value that was saved. */
final class SheetRows implements RowSource {
  private static final double LAST_DAY = 2_958_465;

  private final Path file;
  private final ReadableWorkbook book;
  private final Iterator<Row> rows;
  private final Fields fields = new Fields();
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private SheetRows(Path file, ReadableWorkbook book, Sheet sheet) throws IOException {
    this.file = file;
    this.book = book;
    rows = rowsOf(sheet);
  }

  /** Closing the workbook closes the stream. */
  @SuppressWarnings("StreamResourceLeak")
  private static Iterator<Row> rowsOf(Sheet sheet) throws IOException {
    return sheet.openStream().iterator();
  }

  static RowSource open(Path file, InputStream in, @Nullable String wanted, List<String> notes)
      throws IOException {
    try {
      // The packed bytes are held in memory, so there is nothing to release if this fails.
      ReadableWorkbook book =
          new ReadableWorkbook(
              new ByteArrayInputStream(WorkbookSize.checked(file, in)),
              new ReadingOptions(true, true));
      List<Sheet> sheets = book.getSheets().toList();
      List<String> names = new ArrayList<>(sheets.stream().map(Sheet::getName).toList());
      int chosen =
          wanted == null ? firstInUse(sheets) : NameLookup.find(file, "sheet", names, wanted);
      String name = names.remove(chosen);
      if (wanted == null && !names.isEmpty()) {
        notes.add(
            "Read the sheet "
                + Quoted.of(name)
                + ", and not "
                + NameLookup.list(names)
                + ". Choose with TableOptions.sheet().");
      }
      return new SheetRows(file, book, sheets.get(chosen));
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
  }

  private static int firstInUse(List<Sheet> sheets) throws IOException {
    for (int i = 0; i < sheets.size() && sheets.size() > 1; i++) {
      SheetVisibility visibility = sheets.get(i).getVisibility();
      if (visibility != SheetVisibility.HIDDEN && visibility != SheetVisibility.VERY_HIDDEN) {
        for (Iterator<Row> rows = rowsOf(sheets.get(i)); rows.hasNext(); ) {
          if (rows.next().getFirstNonEmptyCell().isPresent()) {
            return i;
          }
        }
      }
    }
    return 0;
  }

  /** The library reports malformed content with unchecked exceptions of many kinds. */
  private static InputException damaged(Path file, Exception cause) {
    InputException fault =
        new InputException(
            file,
            "this zip file is cut off, damaged or not an .xlsx workbook. Save it as .xlsx or as CSV.");
    fault.initCause(cause);
    return fault;
  }

  @Override
  public @Nullable Fields next() throws IOException {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      fields.clear(row.getRowNum());
      int extent = row.getCellCount();
      while (extent > 0 && isEmpty(row.getCell(extent - 1))) {
        extent--;
      }
      for (int column = 0; column < extent; column++) {
        add(row.getCell(column));
      }
      return fields;
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
  }

  private static boolean isEmpty(@Nullable Cell cell) {
    return cell == null || cell.getType() == CellType.EMPTY;
  }

  private void add(@Nullable Cell cell) {
    if (cell == null) {
      fields.add("");
    } else if (cell.getValue() instanceof BigDecimal number) {
      double value = number.doubleValue();
      if (value >= 1 && value <= LAST_DAY && showsDate(cell)) {
        fields.add(date(value));
      } else {
        fields.addStored(!Double.isFinite(value) ? Double.toString(value) : Cells.plain(value));
      }
    } else if (cell.getValue() instanceof Boolean truth) {
      fields.add(truth ? "TRUE" : "FALSE");
    } else if (cell.getValue() == null && cell.getType() == CellType.FORMULA) {
      // Never calculated. As text it is an error where a number is needed, and not a missing value.
      fields.add("=" + cell.getFormula());
    } else {
      fields.add(
          cell.getType() == CellType.ERROR
              ? Objects.toString(cell.getRawValue(), "#VALUE!")
              : cell.getText());
    }
  }

  private boolean showsDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id != null && ((id >= 14 && id <= 17) || id == 22)) {
      return true;
    }
    String format = cell.getDataFormatString();
    return format != null
        && dateFormats.computeIfAbsent(
            format,
            code -> code.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "").matches("(?i).*[dy].*"));
  }

  /** Day 60 is 29 February 1900, which never was, so the days before it count from a day later. */
  private String date(double days) {
    LocalDate origin =
        book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < 60 ? 31 : 30);
    LocalDateTime time =
        origin.atStartOfDay().plus(Duration.ofMillis(Math.round(days * 86_400_000)));
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  @Override
  public String delimiter() {
    return "";
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
