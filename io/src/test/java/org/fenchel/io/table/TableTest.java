package org.fenchel.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
  private static final TableOptions DEFAULTS = TableOptions.defaults();

  @TempDir Path folder;

  /** A tilde is a line break. */
  private Table read(String text, TableOptions options) throws IOException {
    return Table.read(Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n')), options);
  }

  private Table read(String text) throws IOException {
    return read(text, DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      a;b~1;1,234~2;5,678     ! line 2, column "b": "1,234" is 1234 with a decimal point and 1.234 with a decimal comma
      a;b~1;950~2;1.200       ! TableOptions.decimalMark('.') or TableOptions.decimalMark(',')
      a,b~1,"$1,234"~2,5      ! TableOptions.decimalMark('.') or TableOptions.decimalMark(',')
      x~1,5~2,5               ! TableOptions.delimiter(",") or TableOptions.decimalMark(',')
      7,abc,3~1,2,3~4,5,6     ! TableOptions.header(true) or TableOptions.header(false)
      a,b~1,2~3,n.a~4,5~6,7   ! line 3, column "b": "n.a" is not a number
      a,b~1,2~3,              ! line 3, column "b": the cell is empty
      a,b~1,NaN~3,4           ! line 2, column "b": "NaN" is not a number
      a,b~1,1e999~3,4         ! "1e999" is not a number
      a,b~1,Infinity~3,4      ! "Infinity" is not a number
      a;b~1;1.5~2;2,5~3;3.5   ! line 3, column "b": "2,5" is not a number where the decimal mark is a point
      a,b,c~1,2,3~4,5         ! line 3: this row has 2 cells
      a,b~1,2~3,1,234~5,6     ! line 3: this row has 3 cells
      a,b~1,2,5~3,4,5~5,6,5,1 ! line 4: this row has 4 cells
      a,b~1,2~3,"4~5,6        ! line 3: a quote is never closed
      a,b~1,2~3,4~5,"6"7~8,9  ! line 4: a quoted cell does not end
      a,b~"x~y",1~z,?~w,2     ! line 4, column "b"
      a,b~                    ! no rows of data
      ~~                      ! the table is empty
      """)
  void whatCannotBeReadIsNamed(String text, String message) {
    assertThatThrownBy(
            () -> {
              Table table = read(text);
              table.column(table.columns() - 1).numbers();
            })
        .isInstanceOf(InputException.class)
        .hasMessageContaining("t.csv")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      Title~a,b~1,2~3,4                  ! 2 ! 2 ! Passed over line 1, above the table: "Title"
      Year,2024~~a,b,c,d~1,2,3,4~5,6,7,8 ! 2 ! 4 ! Passed over line 1
      a,b~1,2~# a remark~3,4             ! 2 ! 2 ! Passed over line 3
      a,b~1,2~3,4~Source: us             ! 2 ! 2 ! Passed over line 4, below
      a,b~1,2~,~3,4                      ! 2 ! 2 ! 1 empty row
      a~1~~3                             ! 2 ! 1 ! 1 empty row
      a,,b~1,,2~3,,4                     ! 2 ! 2 ! 1 column with no name
      a,a~1,2                            ! 1 ! 2 ! "a (2)"
      a b~"r" 1 2~"s" 3 4                ! 2 ! 3 ! one name short
      0,1,2,3~5,6,7,9~2,2,2,2            ! 2 ! 4 ! TableOptions.header(false)
      id,2001,2002,2003,2004~x,1,2,3,9   ! 1 ! 5 ! TableOptions.header(false)
      1::10::5~1::20::3                  ! 2 ! 3 ! TableOptions.header(true)
      a;b~1,5;1.200~2,5;950              ! 2 ! 2 ! separator of thousands in "b"
      a,b~x,1~Total,1                    ! 2 ! 2 ! "Total"
      """)
  void whatIsDecidedIsNoted(String text, int rows, int columns, String note) throws IOException {
    Table table = read(text);
    assertThat(List.of(table.rows(), table.columns())).containsExactly(rows, columns);
    assertThat(String.join(" ", table.notes())).contains(note);
  }

  @Test
  void aPlainTableHasNoNotesAndSparseRowsAreData() throws IOException {
    Table table = read("name,x,y~ann,,~bob,1,NA~#7,2,3~eve,,");
    assertThat(table.notes()).isEmpty();
    assertThat(table.column(0).isNumeric()).isFalse();
    assertThat(table.column(2).isNumeric()).isTrue();
    assertThat(table.column(2).numbersOrNaN())
        .containsExactly(Double.NaN, Double.NaN, 3, Double.NaN);
    assertThat(read(",x~0,5~1,6").names()).containsExactly("column 1", "x");
    assertThat(read("city~New York~San Jose").column(0).text(0)).isEqualTo("New York");
  }

  @Test
  void optionsSettleWhatIsInDoubt() throws IOException {
    assertThat(read("a;b~1;1,234", DEFAULTS.decimalMark('.')).column(1).numbers())
        .containsExactly(1234);
    assertThat(read("a;b~1;1,234", DEFAULTS.decimalMark(',')).column(1).numbers())
        .containsExactly(1.234);
    assertThat(read("a;b~1;-1.000", DEFAULTS.decimalMark(',')).column(1).numbers())
        .containsExactly(-1000);
    assertThat(read("x~1,5~2", DEFAULTS.decimalMark(',')).column(0).numbers())
        .containsExactly(1.5, 2);
    assertThat(read("7,8~1,2", DEFAULTS.header(true)).find("8").numbers()).containsExactly(2);
    assertThat(read("a,b~c,d", DEFAULTS.header(false)).rows()).isEqualTo(2);
    assertThat(read("a^b~1^2", DEFAULTS.delimiter("^")).names()).containsExactly("a", "b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      value = {
        "$1,234.50!1234.5", "-$5!-5", "1.234,5 €!1234.5", "(12.5)!-12.5", "−3!-3", "1.1%!0.011",
            "1'234!1234",
        "12,34,567!1234567", ".5!0.5", "+2!2", "1E5!100000", "1,5e-3!0.0015", "007!7", "5.!5"
      })
  void numbersAreReadAsPeopleWriteThem(String cell, double value) throws IOException {
    assertThat(read("a;b~1;" + cell).column(1).numbers()).containsExactly(value);
  }

  @Test
  void numbersAreRoundedAsTheJdkDoes() throws IOException {
    Random random = new Random(1);
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      double x = random.nextGaussian() * Math.pow(10, random.nextInt(16) - 8);
      cells.add(Double.toString(x));
      cells.add(String.format(Locale.ROOT, "%.18e", new BigDecimal(x)));
      // Halfway between two doubles, where a sloppy rounding shows.
      BigDecimal half = new BigDecimal(x).add(new BigDecimal(Math.ulp(x) / 2));
      cells.add(half.toPlainString());
      cells.add(String.format(Locale.ROOT, "%.19f", half));
    }
    assertThat(read("x~" + String.join("~", cells)).column(0).numbers())
        .isEqualTo(cells.stream().mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void idsKeepTheirSpelling() throws IOException {
    List<String> ids =
        List.of(
            "7",
            "007",
            "7.0",
            "7.10",
            "7,1",
            "+7",
            "-0",
            "-0.0",
            "12e34",
            "12345678901234567891",
            "0.00001",
            "x y");
    Column column = read("id;v~" + String.join(";1~", ids) + ";1").column(0);
    for (int row = 0; row < ids.size(); row++) {
      assertThat(column.text(row)).isEqualTo(ids.get(row));
    }
  }

  @Test
  void aLateLegacyByteIsStillWindows1252() throws IOException {
    String text = "name,x\n" + "ann,1\n".repeat(30_000) + "Zoë €,2\n";
    Table table =
        Table.read(
            Files.writeString(folder.resolve("late"), text, Charset.forName("windows-1252")));
    assertThat(table.column(0).text(30_000)).isEqualTo("Zoë €");
    assertThat(table.line(30_000)).isEqualTo(30_002);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "2024-01-31!00:00",
        "2024/1/31!00:00",
        "20240131!00:00",
        "31.01.2024!00:00",
        "1/31/24!00:00",
        "31-Jan-24!00:00",
        "Jan 31, 2024!00:00",
        "Wednesday, 31st January 2024!00:00",
        "2024-01-31T16:05:00Z!16:05",
        "2024-01-31 16:05:00-05:00!16:05",
        "1/31/2024 4:05 PM!16:05"
      })
  void datesAreReadInTheUsualSpellings(String cell, String time) throws IOException {
    assertThat(read("day;x~" + cell + ";1").column(0).dates())
        .containsExactly(LocalDateTime.parse("2024-01-31T" + time));
  }

  @Test
  void dayAndMonthAreToldApartByTheWholeColumn() throws IOException {
    assertThat(read("d,x~01/02/2024,1~13/02/2024,1").column(0).dates()[0].getMonthValue())
        .isEqualTo(2);
    assertThat(read("d,x~01/02/2024,1~01/13/2024,1").column(0).dates()[0].getMonthValue())
        .isEqualTo(1);
    Column doubtful = read("d,x~01/01/2024,1~01/02/2024,1").column(0);
    assertThatThrownBy(doubtful::dates)
        .hasMessageContaining("line 3")
        .hasMessageContaining("2024-02-01 or 2024-01-02");
    assertThat(doubtful.dates(true)[1].getMonthValue()).isEqualTo(2);
    assertThatThrownBy(read("d,x~13/01/2024,1~01/13/2024,1").column(0)::dates)
        .hasMessageContaining("with the day first");
  }

  @Test
  void whatIsWrittenStaysTextAndReadsBack() throws IOException {
    List<String> names = List.of("=SUM(A1)", "a,\"b\"", "'@x", "é\nf");
    Path file = folder.resolve("out.csv");
    try (OutputStream out = Files.newOutputStream(file)) {
      new TableWriter(out)
          .row(names)
          .number(0.1 + 0.2)
          .number(-1e-300)
          .text("-5")
          .text("+cmd")
          .endRow()
          .flush();
    }
    assertThat(Files.readString(file)).startsWith("'=SUM(A1),").endsWith(",-5,'+cmd\n");
    Table table = Table.read(file);
    assertThat(table.names()).isEqualTo(names);
    assertThat(table.column(0).numbers()).containsExactly(0.1 + 0.2);
    assertThat(table.column(1).numbers()).containsExactly(-1e-300);
    assertThat(table.column(3).text(0)).isEqualTo("+cmd");
  }

  @Test
  void readingAllocatesLittleMoreThanTheDoubles() throws IOException {
    int rows = 20_000;
    int columns = 100;
    Path file =
        Files.writeString(
            folder.resolve("big"), ("0.25,17,".repeat(columns / 2 - 1) + "1,2\n").repeat(rows));
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    read("a,b~1,2");
    long before = threads.getCurrentThreadAllocatedBytes();
    Table table = Table.read(file);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(12L * rows * columns);
    assertThat(table.rows()).isEqualTo(rows);
  }
}
