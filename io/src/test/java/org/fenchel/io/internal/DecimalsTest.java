package org.fenchel.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  private static String printed(double value) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new TextBuffer().appendNumber(value).drainTo(out);
    return out.toString(StandardCharsets.US_ASCII);
  }

  @Test
  void numbersAreReadAsTheJdkReadsThemAndPrintedWithoutLoss() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 50_000; trial++) {
      String digits = Long.toString(random.nextLong() >> random.nextInt(64));
      int point = 1 + random.nextInt(digits.length());
      String word =
          digits.substring(0, point)
              + "."
              + digits.substring(point)
              + (trial % 2 == 0 ? "" : "e" + (random.nextInt(60) - 35));
      double value = Double.parseDouble(word);
      assertThat(DecimalScanner.parse(word)).as(word).isEqualTo(value);
      assertThat(Double.parseDouble(printed(value))).as(word).isEqualTo(value);
    }
  }

  @Test
  void everyNumberIsPrintedWithTheFewestOfFifteenToSeventeenDigits() throws IOException {
    Random random = new Random(2);
    for (int trial = 0; trial < 20_000; trial++) {
      double power =
          trial % 2 == 0
              ? Math.pow(10, random.nextInt(19) - 4)
              : Math.scalb(1.0, random.nextInt(65) - 16);
      double value =
          trial % 5 < 2
              ? power + (random.nextInt(5) - 2) * Math.ulp(power)
              : power * (1 + random.nextDouble());
      String word = printed(value);
      assertThat(Double.parseDouble(word)).isEqualTo(value);
      int digits = new BigDecimal(word).stripTrailingZeros().precision();
      assertThat(digits).as(word).isLessThanOrEqualTo(17);
      if (digits > 15) {
        assertThat(new BigDecimal(value).round(new MathContext(digits - 1)).doubleValue())
            .as(word)
            .isNotEqualTo(value);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "1",
        "-1",
        "10",
        "0.5",
        "-0.00392157",
        "1200.25",
        "2147483647",
        "0.0000000001"
      })
  void shortDecimalsComeBackAsTheyWere(String word) throws IOException {
    assertThat(printed(DecimalScanner.parse(word))).isEqualTo(word);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "e5",
        "1e",
        "1e+",
        "1,5",
        "1.2.3",
        "nan",
        "Infinity",
        "1e999",
        "0x10",
        "1f",
        "1 "
      })
  void whatIsNoFiniteDecimalIsRefused(String word) {
    assertThat(DecimalScanner.parse(word)).isNaN();
  }
}
