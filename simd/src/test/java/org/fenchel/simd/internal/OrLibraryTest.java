package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.fenchel.Prerequisites;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Market;
import org.fenchel.portfolio.Portfolio;
import org.fenchel.portfolio.PortfolioMethod;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The five mean-variance problems of Beasley's OR-Library, against their published frontiers. They
 * are here because the reference back end is slow for ten thousand solves.
 */
@Tag("native-width")
class OrLibraryTest {
  /** The tables have ten decimals. */
  private static final double LAST_DIGIT = 1e-10;

  private static double[] numbers(String name) throws IOException {
    try (InputStream file = Files.newInputStream(Prerequisites.data("finance/" + name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      String text = new String(in.readAllBytes(), StandardCharsets.US_ASCII);
      return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
    }
  }

  /** The count, then each mean and deviation, then triples of two assets and their correlation. */
  private static Market market(int problem) throws IOException {
    double[] data = numbers("port" + problem + (problem == 5 ? ".txt.gz" : ".txt"));
    int n = (int) data[0];
    double[][] c = new double[n][n];
    for (int k = 1 + 2 * n; k < data.length; k += 3) {
      int i = (int) data[k] - 1;
      int j = (int) data[k + 1] - 1;
      c[i][j] = data[k + 2] * data[2 + 2 * i] * data[2 + 2 * j];
      c[j][i] = c[i][j];
    }
    return Market.of(
        IntStream.range(0, n).mapToObj(i -> "a" + i).toList(),
        IntStream.range(0, n).mapToDouble(i -> data[1 + 2 * i]).toArray(),
        c);
  }

  private static void check(int problem, PortfolioMethod method, int stride) throws IOException {
    Portfolio portfolio = Portfolio.longOnly(market(problem)).using(method);
    double[] table = numbers("portef" + problem + ".txt");
    assertThat(table).hasSize(4000);
    for (int k = 1999; k >= 0; k -= stride) {
      Result<Allocation> result = portfolio.targetReturn(table[2 * k]).solve();
      double variance = table[2 * k + 1];
      assertThat(result.status()).as("row %d: %s", k, result).isEqualTo(Status.CONVERGED);
      assertThat(result.objective())
          .as("row %d", k)
          .isCloseTo(variance, within(Math.max(1e-5 * variance, LAST_DIGIT)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void allTwoThousandPointsAreReproduced(int problem) throws IOException {
    check(problem, PortfolioMethod.AUTO, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void newtonMethodsReproduceASampleOfThem(int problem) throws IOException {
    check(problem, PortfolioMethod.INTERIOR, 199);
    check(problem, PortfolioMethod.LOG_BARRIER, problem == 5 ? 1500 : 660);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aTracedFrontierHasTheTablesEnds(int problem) throws IOException {
    double[] table = numbers("portef" + problem + ".txt");
    Result<List<Allocation>> frontier = Portfolio.longOnly(market(problem)).frontier(100);
    assertThat(frontier.status()).isEqualTo(Status.CONVERGED);
    assertThat(frontier.solution().get(0).variance())
        .isCloseTo(table[3999], withinPercentage(1e-3));
    assertThat(frontier.solution().get(99).variance()).isCloseTo(table[1], withinPercentage(1e-3));
    assertThat(frontier.solution()).isSortedAccordingTo(Comparator.comparing(Allocation::variance));
  }
}
