package org.fenchel.io.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.InputException;
import org.fenchel.io.portfolio.PriceOptions.Input;
import org.fenchel.io.portfolio.PriceOptions.Missing;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriceTableTest {
  private static final PriceOptions PRICES = PriceOptions.defaults();

  /** The returns of A at 100, 110, 99 and of B at 10, 15, 12. */
  private static final double[][] RETURNS = {{0.1, 0.5}, {-0.1, -0.2}};

  @TempDir Path folder;

  /** A bar stands for a line break. */
  private PriceTable read(String text, PriceOptions options) throws IOException {
    Path file = Files.writeString(folder.resolve("p.csv"), text.replace('|', '\n') + "\n");
    return PriceTable.read(file, options);
  }

  private static void assertReturns(PriceTable table, double[]... expected) {
    assertThat(table.returns().periods()).isEqualTo(expected.length);
    for (int t = 0; t < expected.length; t++) {
      assertThat(table.returns().period(t)).containsExactly(expected[t], within(1e-14));
    }
  }

  private static String notes(PriceTable table) {
    return String.join("\n", table.notes());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,A,B|2024-01-30,100,10|2024-01-31,110,15|2024-02-01,99,12",
        "date,A,B|2024-02-01,99,12|2024-01-31,110,15|2024-01-30,100,10",
        "Datum;A;B|30.01.2024;100,0;10|31.01.2024;110,0;15|01.02.2024;99,0;12",
        "A,B,when|100,10,1/30/24|110,15,1/31/24|99,12,2/1/24",
        "x,A,B|20240201,99,12|20240131,110,15|20240130,100,10",
        ",A,B|30-Jan-24,$100,10|31-Jan-24,$110,15|1-Feb-24,$99,12",
        "A,x,B|100,\"January 30, 2024\",10|110,\"January 31, 2024\",15|99,\"February 1, 2024\",12",
        "Date,A,B|2024-01-30 00:00:00-05:00,100,10|2024-01-31 00:00:00-05:00,110,15|2024-02-01 00:00:00-05:00,99,12"
      })
  void datesInTheUsualSpellingsAndEitherOrderNeedNoNote(String text) throws IOException {
    PriceTable table = read(text, PRICES);
    assertReturns(table, RETURNS);
    assertThat(table.returns().assets()).containsExactly("A", "B");
    assertThat(table.dates()).containsExactly("2024-01-31", "2024-02-01");
    assertThat(table.periodsPerYear()).hasValue(252);
    assertThat(table.notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "A,B|100,10|110,15|99,12 > no date column",
        "when,A,B|2020Q1,100,10|2020Q2,110,15|2020Q3,99,12 > no date column",
        ",A,B|0,100,10|1,110,15|2,99,12 > numbers in \"column 1\"",
        "Year,A,B|2022,99,12|2021,110,15|2020,100,10 > numbers in \"Year\"",
        "Date,A,B|45322,110,15|45321,100,10|45323,99,12 > Sorted the rows",
        ",date,A,B|0,2024-01-30,100,10|1,2024-01-31,110,15|2,2024-02-01,99,12 > no asset: \"column 1\"",
        "date,w,A,B|2024-01-30,Tue,100,10|2024-01-31,Wed,110,15|2024-02-01,Thu,99,12 > no asset: \"w\"",
        "date,A,B|2024-01-31,110,15|2024-02-01,99,12|2024-01-30,100,10 > Sorted the rows",
        "date,A,B|2024-01-30,100,10|2024-01-31,110,15|2024-01-31,110,15|2024-02-01,99,12 > came twice: 2024-01-31",
        "date,A,B|2024-01-29,100,10|2024-01-30,,|2024-01-31,110,15|2024-02-01,99,12 > any asset: 2024-01-30",
        "date,A,C,B|2024-01-30,100,,10|2024-01-31,110,,15|2024-02-01,99,,12 > \"C\" (empty)",
        "date,A,B|01/01/2024,100,10|01/02/2024,110,15|01/03/2024,99,12 > order is the same either way"
      })
  void whatIsDecidedIsTold(String text, String note) throws IOException {
    PriceTable table = read(text, PRICES);
    assertReturns(table, RETURNS);
    assertThat(notes(table)).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "date,A|2024-01-30,1|2024-01-31,0|2024-02-01,2 > line 3, column \"A\": \"0\" is no price",
        "date,A|2024-01-30,10|2024-01-31,-37|2024-02-01,12 > Leave the cell empty",
        "date,A|2024-01-30,0.01|2024-01-31,-0.02 > give PriceOptions.input(RETURNS)",
        "date,A|2024-01-30,1|2024-01-31,n.a|2024-02-01,2|2024-02-02,2 > line 3, column \"A\": \"n.a\" is not a number",
        "date,A,B|2024-01-30,1,2.5 units|2024-01-31,2,2.6 units > line 2, column \"B\"",
        "date,A|2024-01-30,1|2024-13-45,2|2024-02-01,2 > line 3, column \"date\": \"2024-13-45\" is not a date",
        "date,A|2024-01-30,1|,2|2024-02-01,2 > line 3, column \"date\"",
        "date,A|2024-01-30,1|2024-01-31,2|2024-01-30,3 > line 4, column \"date\": \"2024-01-30\" is on line 2 too",
        "date,ticker,close|2024-01-30,A,1|2024-01-30,B,2 > each asset a column",
        "date,Open,High,Low,Close|2024-01-30,1,2,1,2|2024-01-31,1,2,1,2 > quotes of one asset",
        "date,A|01/02/2024,1|02/01/2024,2|03/01/2024,3 > PriceOptions.dayFirst(true)",
        ",A|0,1|1,2|0,3 > \"0\" is on line 2 too",
        "date,A|2024-01-30,1 > one row of prices",
        "date,A,B|2024-01-29,1,|2024-01-30,2,|2024-01-31,,3|2024-02-01,,4 > no period in which every asset",
        "date,name|2024-01-30,x|2024-01-31,y > no column of numbers"
      })
  void whatCannotBeUsedIsRefused(String text, String message) {
    assertThatThrownBy(() -> read(text, PRICES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theOrderOfDayAndMonthCanBeGiven() throws IOException {
    String text = "date,A|01/02/2024,100|02/01/2024,125";
    assertReturns(read(text, PRICES.dayFirst(false)), new double[] {0.25});
    assertReturns(read(text, PRICES.dayFirst(true)), new double[] {-0.2});
  }

  @Test
  void everyKindOfReturnBecomesSimple() throws IOException {
    String form = "date,A,B|2024-01-30,,|2024-01-31,%s,%s|2024-02-01,%s,%s";
    assertReturns(read(form.formatted(0.1, 0.5, -0.1, -0.2), PRICES.input(Input.RETURNS)), RETURNS);
    assertReturns(
        read(form.formatted("10%", "50%", "-10%", "(20%)"), PRICES.input(Input.RETURNS)), RETURNS);
    assertReturns(
        read(form.formatted(10, 50, -10, -20), PRICES.input(Input.PERCENT_RETURNS)), RETURNS);
    String logs = form.formatted(Math.log(1.1), Math.log(1.5), Math.log(0.9), Math.log(0.8));
    assertReturns(read(logs, PRICES.input(Input.LOG_RETURNS)), RETURNS);

    assertThatThrownBy(() -> read(form.formatted(10, 50, -10, -20), PRICES.input(Input.RETURNS)))
        .hasMessageContaining("PriceOptions.input(PERCENT_RETURNS)");
    for (Input kind : List.of(Input.RETURNS, Input.LOG_RETURNS, Input.PERCENT_RETURNS)) {
      assertThatThrownBy(() -> read(form.formatted(110, 15, 99, 12), PRICES.input(kind)))
          .hasMessageContaining("look like prices");
    }
  }

  @Test
  void eachPolicyForMissingPricesSaysWhatItDid() throws IOException {
    String text =
        "date,Hole,Late,Gone|2024-01-15,100,,8|2024-01-16,110,10,8|2024-01-17,121,11,10"
            + "|2024-01-18,,11,10|2024-01-19,100,11,12|2024-01-22,150,11,";
    PriceTable periods = read(text, PRICES);
    assertReturns(periods, new double[] {0.1, 0.1, 0.25});
    assertThat(periods.droppedPeriods()).isEqualTo(4);
    assertThat(notes(periods))
        .contains("1 of 5 periods", "\"Hole\" (1 hole)")
        .contains("\"Late\" (starts 2024-01-16)", "\"Gone\" (ends 2024-01-19)");

    PriceTable assets = read(text, PRICES.missing(Missing.DROP_ASSETS));
    assertReturns(assets, new double[] {0.1}, new double[] {0.1}, new double[] {0.5});
    assertThat(assets.droppedAssets()).containsExactly("Late", "Gone");

    PriceTable filled = read(text, PRICES.missing(Missing.FILL));
    assertReturns(
        filled, new double[] {0.1, 0.1, 0.25}, new double[3], new double[] {-21.0 / 121, 0, 0.2});
    assertThat(notes(filled)).contains("Filled holes with the price before: \"Hole\" (1)");
    assertThat(read(text, PRICES.assets(List.of("gone", "3"))).returns().assets())
        .containsExactly("Gone", "Late");
  }

  @Test
  void aLongCountInTheFirstColumnIsNoAsset() throws IOException {
    StringBuilder text = new StringBuilder("t,A");
    for (int t = 12; t > 0; t--) {
      text.append('|').append(t).append(',').append(100 + t);
    }
    PriceTable table = read(text.toString(), PRICES);
    assertThat(table.returns().period(0)).containsExactly(102.0 / 101 - 1);
  }

  @Test
  void aPriceThatHalvesIsPointedOut() throws IOException {
    assertThat(notes(read("date,A|2024-01-30,100|2024-01-31,50.5", PRICES)))
        .contains("split: \"A\" (2024-01-31)");
  }

  @ParameterizedTest
  @CsvSource({"P1D, 365", "P7D, 52", "P1M, 12", "P3M, 4", "P1Y, 1", "P3D,"})
  void theSpacingOfTheDatesGivesThePeriodsOfAYear(String step, @Nullable Double expected)
      throws IOException {
    StringBuilder text = new StringBuilder("date,A");
    for (int k = 0; k < 30; k++) {
      text.append('|')
          .append(LocalDate.of(1990, 1, 31).plus(Period.parse(step).multipliedBy(k)))
          .append(",1");
    }
    assertThat(read(text.toString(), PRICES).periodsPerYear())
        .isEqualTo(expected == null ? OptionalDouble.empty() : OptionalDouble.of(expected));
  }
}
