package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.cli.Run.fenchel;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.io.mps.SolutionFiles;
import org.fenchel.program.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
  private static final Path TRANSPORT = Run.EXAMPLES.resolve("transport.mps");
  private static final Path DISPATCH = Run.EXAMPLES.resolve("dispatch.qps");

  /**
   * Maximises 3x + 2y + z + 10 with x + y + 2z ≤ 4 and x ≤ 3. At (3, 1, 0) it is 21. A unit more of
   * the row is worth 2, so the reduced costs are 1, 0 and −3. A semicolon ends a line.
   */
  private static final String PLAN =
      "NAME plan;OBJSENSE MAX;ROWS; N profit; L wood;COLUMNS; x profit 3 wood 1; y profit 2 wood 1;"
          + " z profit 1 wood 2;RHS; rhs wood 4 profit -10;BOUNDS; UP b x 3;ENDATA;";

  @TempDir Path folder;

  private Path file(String lines) throws IOException {
    return Files.writeString(folder.resolve("my plan.mps"), lines.replace(';', '\n'));
  }

  private static JsonNode parsed(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  private static void assertNumber(JsonNode json, String pointer, double expected) {
    assertThat(json.at(pointer).isNumber()).as(pointer).isTrue();
    assertThat(json.at(pointer).asDouble()).as(pointer).isCloseTo(expected, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"interior", "simplex", "pdhg"})
  void aMaximumIsToldInItsOwnSenseWithItsConstant(String method) throws IOException {
    Path out = folder.resolve("out.json");
    JsonNode json =
        fenchel("solve", file(PLAN), "--json --tol 1e-8 --method", method, "--solution", out)
            .json(0);
    assertThat(json.get("method").asText()).contains(method);
    assertThat(json.get("variables").asInt()).isEqualTo(3);
    for (JsonNode summary : List.of(json, parsed(out))) {
      assertThat(summary.get("status").asText()).isEqualTo("converged");
      assertThat(summary.get("sense").asText()).isEqualTo("maximize");
      assertThat(summary.get("lower_bound").isNull()).isTrue();
      assertNumber(summary, "/objective", 21);
      assertNumber(summary, "/dual_objective", 21);
      if (!method.equals("pdhg") || !summary.get("upper_bound").isNull()) {
        assertThat(summary.get("upper_bound").asDouble()).isBetween(21.0, 21 + 1e-6);
      }
      assertNumber(summary, "/gap", 0);
      assertNumber(summary, "/primal_residual", 0);
      assertNumber(summary, "/dual_residual", 0);
    }
    JsonNode solution = parsed(out);
    assertThat(solution.get("version").asInt()).isOne();
    assertNumber(solution, "/variables/x/value", 3);
    assertNumber(solution, "/variables/y/value", 1);
    assertNumber(solution, "/variables/x/reduced_cost", 1);
    assertNumber(solution, "/variables/z/reduced_cost", -3);
    assertNumber(solution, "/constraints/wood/activity", 4);
    assertNumber(solution, "/constraints/wood/dual", 2);
  }

  /** The optima are Clp's. */
  @Test
  void theExamplesAreSolved() throws IOException {
    JsonNode linear = fenchel("solve", TRANSPORT, "--json").json(0);
    assertThat(linear.get("objective").asDouble()).isCloseTo(25300, within(0.01));
    assertThat(linear.get("lower_bound").asDouble()).isCloseTo(25300, within(0.01));
    assertThat(linear.get("upper_bound").isNull()).isTrue();
    assertThat(fenchel("solve", DISPATCH, "--json").json(0).get("objective").asDouble())
        .isCloseTo(317676.04, within(0.1));
  }

  @Test
  void aPersonSeesTheValuesOfASmallProgram() throws IOException {
    Run run = fenchel("solve", file(PLAN), "--method simplex");
    assertThat(run.exit()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .contains("plan: a linear program of 3 variables, 1 constraint and", "Maximum 21;");
    assertThat(run.out().lines()).contains("  x  3", "  y  1", "  z  0");
  }

  @Test
  void aJavaCallerWritesTheSameFiles() throws IOException {
    Program program = MpsFiles.read(DISPATCH).program();
    for (String name : List.of("out.json", "out.CSV")) {
      assertThat(fenchel("solve", DISPATCH, "--solution", folder.resolve(name)).exit()).isZero();
      SolutionFiles.write(program, program.solve(), folder.resolve("java-" + name));
      assertThat(folder.resolve("java-" + name)).hasSameBinaryContentAs(folder.resolve(name));
    }
  }

  @Test
  void namesStayTextInEveryOutput() throws Exception {
    Path file = file(PLAN.replace(" x ", " =SUM(A1,\"é\") ").replace("wood", "<b>&"));
    Path csv = folder.resolve("out.csv");
    Path svg = folder.resolve("out.svg");
    Path json = folder.resolve("out.json");
    assertThat(fenchel("solve", file, "--method simplex --solution", csv, "--plot", svg).exit())
        .isZero();
    assertThat(fenchel("solve", file, "--solution", json).exit()).isZero();
    assertThat(Files.readAllLines(csv))
        .containsExactly(
            "kind,name,value,reduced_cost,activity,dual",
            "variable,\"'=SUM(A1,\"\"é\"\")\",3,1,,",
            "variable,y,1,0,,",
            "variable,z,0,-3,,",
            "constraint,<b>&,,,4,2");
    assertThat(parsed(json).get("variables").has("=SUM(A1,\"é\")")).isTrue();
    var picture = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(svg.toFile());
    assertThat(picture.getDocumentElement().getTextContent())
        .contains("<b>&", "Values", "Duals", "Convergence");
  }

  @Test
  void anInfeasibleProgramLeavesItsCertificate() throws IOException {
    Path file =
        file(
            "ROWS; N c; G much; L little;COLUMNS; x c 1 much 1; x little 2;RHS; s much 3 little 4;BOUNDS; FR b x;ENDATA;");
    Path out = folder.resolve("out.json");
    Path plot = folder.resolve("out.png");
    Run run = fenchel("solve", file, "--json --solution", out, "--plot", plot);
    assertThat(run.json(4).get("status").asText()).isEqualTo("infeasible");
    assertThat(run.json(4).get("objective").isNull()).isTrue();
    assertThat(run.err()).contains("\"much\", \"little\"", "Wrote the certificate");
    double much = parsed(out).at("/constraints/much/farkas").asDouble();
    double little = parsed(out).at("/constraints/little/farkas").asDouble();
    // The weighted rows cancel, and the weighted limits do not.
    assertThat(much).isPositive().isCloseTo(-2 * little, within(1e-7 * much));
    assertThat(3 * much + 4 * little).isPositive();
    assertThat(parsed(out).get("variables")).isEmpty();
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isBetween(400, 1000);
  }

  @Test
  void crossedBoundsAreNamed() throws IOException {
    Run run =
        fenchel(
            "solve",
            file(PLAN.replace("ENDATA", " LO b x 5;ENDATA")),
            "--plot",
            folder.resolve("p.svg"));
    assertThat(run.exit()).isEqualTo(4);
    assertThat(run.err()).contains("\"x\"", "infeasible").doesNotContain("certificate");
  }

  @Test
  void anUnboundedProgramLeavesAPointAndARay() throws IOException {
    Path file = file("ROWS; N c; E tie;COLUMNS; x c 1 tie 1; y tie -2;RHS; s tie 1;ENDATA;");
    assertNumber(fenchel("solve", file, "--json").json(0), "/objective", 1);
    Path out = folder.resolve("out.json");
    Run run = fenchel("solve", file, "--maximize --json --solution", out);
    assertThat(run.json(4).get("status").asText()).isEqualTo("unbounded");
    assertThat(run.err()).contains("rises without end", "Wrote the ray");
    JsonNode found = parsed(out);
    double along = found.at("/variables/y/ray").asDouble();
    assertThat(along).isPositive();
    assertNumber(found, "/variables/x/ray", 2 * along);
    assertThat(found.at("/variables/y/value").asDouble()).isNotNegative();
    assertThat(found.at("/constraints/tie/activity").asDouble()).isCloseTo(1, within(1e-3));
  }

  @Test
  void anEarlyStopWritesThePointReached() throws IOException {
    Path out = folder.resolve("out.json");
    Run run = fenchel("solve", DISPATCH, "--max-iter 1 --json --solution", out);
    assertThat(run.json(3).get("status").asText()).isEqualTo("iteration_limit");
    assertThat(run.err())
        .contains("iteration limit (1)", "tolerance 1e-8", "Wrote the point reached");
    assertThat(parsed(out).get("status").asText()).isEqualTo("iteration_limit");
    assertThat(parsed(out).get("variables")).hasSize(72);
  }

  /** With no price on the row, the dual objective is below the maximum. */
  @Test
  void anInfeasibleDualPointGivesNoBound() throws IOException {
    Path out = folder.resolve("out.json");
    Path file = file(PLAN);
    JsonNode json =
        fenchel("solve", file, "--method pdhg --max-iter 0 --json --solution", out).json(3);
    for (JsonNode summary : List.of(json, parsed(out))) {
      assertThat(summary.get("dual_residual").asDouble()).isGreaterThan(0.1);
      assertThat(summary.get("upper_bound").isNull()).isTrue();
      assertThat(summary.get("gap").isNull()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"interior", "simplex", "pdhg"})
  void anEarlyStopNamesOnlyMeasuresThatTheReportShows(String method) throws IOException {
    Path plot = folder.resolve("p.svg");
    for (int limit = 0; limit < 3; limit++) {
      Run run =
          fenchel("solve", TRANSPORT, "--method", method, "--max-iter", limit, "--plot", plot);
      assertThat(run.exit()).isEqualTo(3);
      assertThat(run.out() + run.err()).doesNotContain("NaN");
      Matcher measure =
          Pattern.compile("(gap|primal residual|dual residual|objective of) ([0-9]\\S*)")
              .matcher(run.err());
      assertThat(measure.find()).as(run.err()).isTrue();
      do {
        assertThat(run.out()).containsIgnoringCase(measure.group().replace(" of ", " is "));
      } while (measure.find());
      assertThat(Files.readString(plot)).contains("Not converged").doesNotContain("Convergence");
    }
  }

  @Test
  void aProgramWithNoOptimumIsDrawnWithoutConvergence() throws IOException {
    String rows = "ROWS; N c; G a; G b; G d;COLUMNS; x a 1; y b 1; z d 1;RHS; s a 1 b 1; s d 1;";
    Path plot = folder.resolve("p.svg");
    for (String program :
        List.of(
            rows + "BOUNDS; UP u x 0.5;ENDATA;",
            rows + "BOUNDS; LO u x 2; UP u x 1;ENDATA;",
            rows.replace("x a 1", "x a 1 c -1") + "ENDATA;")) {
      assertThat(fenchel("solve", file(program), "--plot", plot).exit()).isEqualTo(4);
      assertThat(Files.readString(plot)).doesNotContain("duality gap", "Convergence");
    }
  }

  @Test
  void integersNeedRelax() throws IOException {
    Path file = file(PLAN.replace("UP b x 3", "UI b x 3"));
    assertRefused(fenchel("solve", file), "my plan.mps, line 13", "--relax");
    JsonNode json = fenchel("solve", file, "--relax --json").json(0);
    assertNumber(json, "/objective", 21);
    assertThat(json.get("relaxed_variables").asInt()).isOne();
  }

  @Test
  void whatCannotBeSolvedIsRefusedAndAnEarlierSolutionStays() throws IOException {
    Path out = Files.writeString(folder.resolve("out.json"), "earlier");
    String saddle = "ROWS; N c;COLUMNS; x c 1; y c 1;QUADOBJ; x x 1; x y 2; y y 1;ENDATA;";
    assertRefused(fenchel("solve", file(saddle), "--solution", out), "my plan.mps", "convex");
    assertRefused(
        fenchel("solve", DISPATCH, "--maximize --solution", out), "dispatch.qps", "concave");
    assertRefused(fenchel("solve", DISPATCH, "--method simplex"), "dispatch.qps", "simplex");
    assertRefused(fenchel("solve", TRANSPORT, "--form fixed"), "line 3", "fixed form");
    assertRefused(fenchel("solve", TRANSPORT, "--method newton"), "newton");
    assertRefused(fenchel("solve", file(PLAN), "--solution", file(PLAN)), "also an input");
    assertRefused(
        fenchel("solve", file("ROWS;"), "--solution", folder.resolve("no/out.json")), "out.json");
    assertThat(out).hasContent("earlier");
  }

  private static void assertRefused(Run run, String... parts) {
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(parts);
  }
}
