package org.fenchel.io.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import org.fenchel.io.portfolio.PriceOptions.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two seeded assets, among the other columns that people's files have. */
class PriceFormsTest {
  private static final int ROWS = 60;
  private static final PriceOptions PRICES = PriceOptions.defaults();
  private static final double[] A = new SplittableRandom(1).doubles(ROWS, -0.02, 0.02).toArray();
  private static final double[] B = new SplittableRandom(2).doubles(ROWS, -0.03, 0.03).toArray();

  @TempDir Path folder;

  /** A bar ends a line of the header, and each letter of the pattern stands for a column. */
  private PriceTable read(String header, String pattern, PriceOptions options) throws IOException {
    StringBuilder text = new StringBuilder(header.replace('|', '\n'));
    SplittableRandom random = new SplittableRandom(3);
    double a = 1;
    double b = 1;
    for (int t = 0; t < ROWS; t++) {
      LocalDate date = LocalDate.of(2023, 12, 1).plusDays(t);
      a *= 1 + A[t];
      b *= 1 + B[t];
      text.append('\n').append(date);
      for (char column : pattern.toCharArray()) {
        Object cell =
            switch (column) {
              case 'a' -> a;
              case 'b' -> b;
              case 'A' -> 1 + A[t];
              case 'B' -> 1 + B[t];
              case 'r' -> A[t];
              case 'x' -> random.nextDouble(50, 60);
              case 'w' -> random.nextInt(50, 60);
              case 'y' -> date.getYear();
              case 'm' -> date.getMonthValue();
              case 'd' -> date.getDayOfWeek().ordinal();
              case 't' -> t;
              case 'T' -> 1000 + 2 * t;
              case '1' -> 1;
              default -> "";
            };
        text.append(',').append(cell);
      }
    }
    return PriceTable.read(Files.writeString(folder.resolve("p.csv"), text), options);
  }

  private static void assertBothAssets(PriceTable table) {
    assertThat(table.returns().assets()).containsExactlyInAnyOrder("BRK.B", "LOW");
    int first = table.returns().assets().indexOf("BRK.B");
    int skipped = ROWS - table.returns().periods();
    assertThat(skipped).isBetween(0, 1);
    for (int t = skipped; t < ROWS; t++) {
      assertThat(table.returns().period(t - skipped)[first]).isCloseTo(A[t], within(1e-14));
      assertThat(table.returns().period(t - skipped)[1 - first]).isCloseTo(B[t], within(1e-14));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '`',
      value = {
        "Price,Close,Close|Ticker,BRK.B,LOW|Date,, > ab > ticker's close",
        "Price,Close,Close,Low,Low,Volume,Volume|Ticker,BRK.B,LOW,BRK.B,LOW,BRK.B,LOW|Date,,,,,, > abxxww > ticker's close",
        ",Adj Close,Adj Close,Close,Close|,BRK.B,LOW,BRK.B,LOW|Date,,,, > abxx > adjusted close",
        "Price,Adj Close,Close,Close|Ticker,LOW,BRK.B,LOW|Date,,, > -ab > ticker's close",
        "Ticker,BRK.B,BRK.B,BRK.B,LOW,LOW|Price,Open,Close,Adj Close,Open,Close|Date,,,,, > xxaxb > the close of \"LOW\"",
        "Price,Close,,Volume,|Ticker,BRK.B,LOW,BRK.B,LOW|Date,,,, > abww > lines 1 to 3",
        "Date,Close,Close|,BRK.B,LOW > ab > lines 1 to 2",
        "Date,BRK.B.Close,BRK.B.Adjusted,LOW.Low,LOW.Adjusted > xaxb > adjusted close",
        "Date,Close_BRK.B,Close_LOW,Open_LOW > abx > ticker's close",
        "Date,Year,BRK.B,LOW > yab > no asset: \"Year\"",
        "Date,BRK.B,Month,day_of_week,LOW > amdb > no asset: \"Month\", \"day_of_week\"",
        "Date,Jahr,Monat,Tag,BRK.B,LOW > ymdab > no asset: \"Jahr\", \"Monat\", \"Tag\"",
        "Date,BRK.B,LOW,k,index,Unnamed: 5 > abtTT > no asset: \"k\", \"index\", \"Unnamed: 5\""
      })
  void thePricesAreFoundAmongOtherColumns(String header, String pattern, String note)
      throws IOException {
    PriceTable table = read(header, pattern, PRICES);
    assertBothAssets(table);
    assertThat(String.join(" ", table.notes())).contains(note);
  }

  @Test
  void assetsThatOnlyResembleOtherColumnsStay() throws IOException {
    PriceTable table = read("Date,Index,DAY,Cash,Low Vol,OPEN,Year", "ww1xxx", PRICES);
    assertThat(table.returns().assets()).hasSize(6);
    assertThat(table.notes()).isEmpty();
    assertThat(read("Date,Year,A", "ya", PRICES.assets(List.of("Year"))).returns().assets())
        .containsExactly("Year");
  }

  @Test
  void tickersCanBeChosen() throws IOException {
    String header = "Price,Close,Close,Close|Ticker,BRK.B,KO,LOW|Date,,,";
    assertBothAssets(read(header, "axb", PRICES.assets(List.of("low", "BRK.B"))));
  }

  @Test
  void grossReturnsAreNamedWhateverTheyAreGivenAs() throws IOException {
    String header = "Date,BRK.B,LOW";
    PriceTable table = read(header, "AB", PRICES.input(Input.GROSS_RETURNS));
    assertBothAssets(table);
    assertThat(table.notes()).isEmpty();
    for (Input kind : List.of(Input.RETURNS, Input.LOG_RETURNS)) {
      assertThatThrownBy(() -> read(header, "AB", PRICES.input(kind)))
          .hasMessageContaining("PriceOptions.input(GROSS_RETURNS)")
          .hasMessageNotContaining("PriceOptions.input(PRICES)");
    }
    for (Input kind : List.of(Input.PRICES, Input.PERCENT_RETURNS)) {
      assertThat(String.join(" ", read(header, "AB", PRICES.input(kind)).notes()))
          .contains("PriceOptions.input(GROSS_RETURNS)");
    }
  }

  @Test
  void pricesNearOneAndNetReturnsAreNotGrossReturns() throws IOException {
    String header = "Date,BRK.B,LOW";
    PriceOptions gross = PRICES.input(Input.GROSS_RETURNS);
    assertThat(read(header, "ab", PRICES).notes()).isEmpty();
    assertThatThrownBy(() -> read(header, "ab", PRICES.input(Input.RETURNS)))
        .hasMessageContaining("look like prices");
    assertThat(String.join(" ", read(header, "ab", gross).notes()))
        .contains("PriceOptions.input(PRICES)");
    assertThatThrownBy(() -> read(header, "xx", gross))
        .hasMessageContaining("PriceOptions.input(PRICES)");
    assertThatThrownBy(() -> read(header, "rr", gross))
        .hasMessageContaining("PriceOptions.input(RETURNS)");
  }
}
