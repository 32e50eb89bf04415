package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.Prerequisites;
import org.fenchel.io.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompleteTest {
  private static final Path RATINGS = Run.EXAMPLES.resolve("ratings.csv");

  /** The products of 1, 2, 3 and 1, 2, but for the last. */
  private static final String PRODUCTS =
      "who,what,stars\n=ann,007,1\n=ann,7,2\nbob,007,2\nbob,7,4\neve,007,3\n";

  private static final String EXACT = "--rank 1 --lambda 0";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path out() {
    return folder.resolve("out.csv");
  }

  @Test
  void withoutPairsTheWholeMatrixIsWritten() throws IOException {
    Run.fenchel("complete", file("in", PRODUCTS), out(), EXACT, "--json").json(0);
    assertThat(Files.readString(out())).startsWith("who,what,stars\n'=ann,007,");
    assertThat(Table.read(out()).find("stars").numbers())
        .containsExactly(new double[] {1, 2, 2, 4, 3, 6}, within(1e-3));
  }

  @Test
  void rowsWithoutAValueAreThePairsAskedFor() throws IOException {
    Run.fenchel("complete", file("in", PRODUCTS + "eve,7,\n"), out(), EXACT, "--json").json(0);
    assertThat(Table.read(out()).find("stars").numbers())
        .containsExactly(new double[] {6}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"eve,7\nzed,7\n", "WHAT;Who\n7;eve\n7;zed\n", "user,item\neve,7\nzed,7\n"})
  void pairsArePredictedInOrder(String pairs) throws IOException {
    Run run =
        Run.fenchel(
            "complete", file("in", PRODUCTS), out(), EXACT, "--json --pairs", file("pairs", pairs));
    assertThat(run.json(0).get("unknown_pairs").asInt()).isEqualTo(1);
    assertThat(Table.read(out()).find("stars").numbers())
        .containsExactly(new double[] {6, 3}, within(1e-3));
  }

  @Test
  void theTestErrorAndTheFactorsAreThoseOfTheFit() throws IOException {
    Path factors = folder.resolve("factors.csv");
    JsonNode json =
        Run.fenchel(
                "complete",
                file("in", PRODUCTS),
                out(),
                EXACT,
                "--json --test",
                file("test", "eve,7,8\nbob,7,4\n"),
                "--factors",
                factors)
            .json(0);
    assertThat(json.get("test_rmse").asDouble()).isCloseTo(Math.sqrt(2), within(1e-3));
    double[] factor = Table.read(factors).find("factor1").numbers();
    assertThat(factor[2] * factor[4]).isCloseTo(6, within(1e-3));
  }

  @Test
  void theExampleBeatsTheMeanOnHeldOutRatingsAndIsDrawn() throws IOException {
    Path plot = folder.resolve("plot.svg");
    String flags = "--center --holdout 0.2 --json";
    JsonNode mean =
        Run.fenchel("complete", RATINGS, out(), flags, "--lambda 1e9 --plot", plot).json(0);
    JsonNode fit = Run.fenchel("complete", RATINGS, out(), flags, "--plot", plot).json(0);
    assertThat(fit.get("gap").asDouble()).isLessThanOrEqualTo(1e-4);
    assertThat(fit.get("test_rmse").asDouble()).isLessThan(0.75 * mean.get("test_rmse").asDouble());
    assertThat(Table.read(out()).rows() + fit.get("entries").asInt())
        .isEqualTo(Table.read(RATINGS).rows());
    assertThat(plot).isNotEmptyFile();
  }

  @Test
  void theOptimumIsThatOfDenseProximalGradientInNumpy() throws Exception {
    String script =
        """
        import csv, sys, numpy as np
        rows = list(csv.reader(open(sys.argv[1])))[1:]
        i, j = (np.unique([r[k] for r in rows], return_inverse=True)[1] for k in (0, 1))
        m = np.array([float(r[2]) for r in rows])
        x = np.zeros((i.max() + 1, j.max() + 1))
        for _ in range(400):
            x[i, j] = m
            u, s, vt = np.linalg.svd(x, full_matrices=False)
            s = np.maximum(s - 6, 0)
            x = u * s @ vt
        print(((x[i, j] - m) ** 2).sum() / 2 + 6 * s.sum())
        """;
    double optimum =
        Double.parseDouble(
            Run.peer(
                Prerequisites.python("numpy", "python3-numpy"), file("peer.py", script), RATINGS));
    JsonNode fit = Run.fenchel("complete", RATINGS, out(), "--lambda 6 --tol 1e-7 --json").json(0);
    assertThat(fit.get("objective").asDouble()).isCloseTo(optimum, withinPercentage(1e-5));
    assertThat(fit.get("lower_bound").asDouble()).isLessThanOrEqualTo(optimum);
  }

  @Test
  void aRunThatStopsEarlyStillWrites() throws IOException {
    JsonNode json =
        Run.fenchel("complete", RATINGS, out(), "--lambda 3 --max-iter 2 --json").json(3);
    assertThat(json.get("status").asText()).isEqualTo("iteration_limit");
    assertThat(Table.read(out()).rows()).isEqualTo(150 * 60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "a,b~1,2!--json!two ids and a number",
        "a,b,c~x,y,1~x,,2!--json!line 3, column \"b\"",
        "a,b,c~x,y,1~x,z,good!--json!\"good\" is not a number",
        "a;b;c~x;y;1,234!--json!--decimal",
        "a,b,c~x,y,1!--rank 0!at least 1",
        "a,b,c~x,y,1!--lambda -1!lambda",
        "a,b,c~x,y,1!--holdout 1!between 0 and 1",
        "a,b,c~x,y,1!--columns a,b,d!no column \"d\"",
        "a,b,c~x,y,1!--header maybe!yes or no",
        "a,b,c~x,y,1e200!--json!Scale it"
      })
  void badInputIsExplained(String text, String flags, String message) throws IOException {
    Run run = Run.fenchel("complete", file("in", text.replace('~', '\n')), out(), flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(out()).doesNotExist();
  }
}
