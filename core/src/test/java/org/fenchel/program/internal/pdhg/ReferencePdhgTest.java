package org.fenchel.program.internal.pdhg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramBuilder;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.program.internal.Triplets;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferencePdhgTest extends PdhgContract {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  private Options steps(int count) {
    return options().stopRule(history -> List.of()).maxIterations(count);
  }

  /** Returns {@code max 3x + 5y} with {@code x ≤ 4, 2y ≤ 12, 3x + 2y ≤ 18} in units: 36 of them. */
  private static Program plants(double unit, double idleLimit) {
    ProgramBuilder plants = Program.builder();
    var x = plants.nonNegative("x");
    var y = plants.nonNegative("y");
    plants.constraint("first").plus(1, x).atMost(4 * unit);
    plants.constraint("second").plus(2, y).atMost(12 * unit);
    plants.constraint("third").plus(3, x).plus(2, y).atMost(18 * unit);
    plants.constraint("idle").plus(1, x).plus(1, y).atMost(idleLimit);
    plants.maximize().plus(3, x).plus(5, y);
    return plants.build();
  }

  @ParameterizedTest
  @CsvSource({"1, 1e10", "1, 1e20", "1e12, 1e14", "1e40, 1e42"})
  void largeLimitsAreSolvedInEitherPrecision(double unit, double idleLimit) {
    for (Precision precision : Precision.values()) {
      ProgramResult result =
          plants(unit, idleLimit).solve(method(), options().precision(precision));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isCloseTo(36 * unit, withinPercentage(0.1));
    }
  }

  @Test
  void theIteratesDoNotDependOnTheChecks() {
    Program program = covering(50, 0);
    assertThat(program.solve(method(), steps(300).checkEvery(7)).objective())
        .isEqualTo(program.solve(method(), steps(300)).objective());
  }

  @Test
  void aToleranceBelowTheRoundingEndsInAStall() {
    ProgramResult result = covering(50, 1).solve(method(), options().tolerance(1e-18));
    assertThat(result.status()).isEqualTo(Status.STALLED);
    assertThat(result.residual().orElseThrow()).isLessThan(1e-12);
    assertThat(result.iterations()).isLessThan(20_000);
  }

  private static ProblemData formOf(Program program) {
    return new ProblemData(
        program.quadraticMatrix(),
        program.costs(),
        program.constant(),
        program.constraintMatrix(),
        program.lowerLimits(),
        program.upperLimits(),
        program.lowerBounds(),
        program.upperBounds());
  }

  @ParameterizedTest
  @CsvSource({"0, 0.5, 0", "20, 1, 0.1"})
  void stepsFromNormsThatAreTooSmallAreTakenBack(double q, double normOfA, double normOfQ) {
    ProblemData form = formOf(covering(50, q));
    ScaledProgram scaled = new ScaledProgram(form, 1e-4);
    try (Workspace workspace = Router.open(Backend.REFERENCE, 1)) {
      SaddleProblem saddle = new SaddleProblem(scaled, new Site(workspace, Precision.F64));
      PdhgRun run =
          new PdhgRun(
              new VerifiedClaims(form), scaled, saddle, new OperatorNorms(normOfA, normOfQ));
      run.advance(5000);
      assertThat(new ProgramResiduals(form).of(run.primal(), run.dual()).error()).isLessThan(1e-6);
    }
  }

  /** Scaled, a Hadamard matrix of order n has the entries ±1/n and the norm 1/√n. */
  @Test
  void theNormIsEstimatedFromAbove() {
    Triplets entries = new Triplets();
    for (int k = 0; k < 256; k++) {
      entries.add(k / 16, k % 16, Integer.bitCount(k / 16 & k % 16) % 2 == 0 ? 1 : -1);
    }
    ProblemData form =
        ProblemData.unconstrained(new double[16])
            .plusRows(entries.toMatrix(16, 16), new double[16], ProblemData.filled(16, INFINITY));
    try (Workspace workspace = Router.open(Backend.REFERENCE, 1)) {
      SaddleProblem saddle =
          new SaddleProblem(new ScaledProgram(form, 1e-4), new Site(workspace, Precision.F64));
      assertThat(OperatorNorms.estimate(saddle).a()).isStrictlyBetween(0.251, 0.27);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void stepsRestartsAndChecksAllocateNoArrays(double q) {
    int size = 5000;
    long extra = bytesOfLaterSteps(covering(size, q)) - bytesOfLaterSteps(covering(100, q));
    assertThat(extra).isLessThan((long) size * Double.BYTES / 2);
  }

  private long bytesOfLaterSteps(Program program) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = new long[5];
    Consumer<Checkpoint> count =
        check -> bytes[(int) check.iteration() / 40] = threads.getCurrentThreadAllocatedBytes();
    program.solve(method(), steps(160).checkEvery(40).progress(count));
    return bytes[3] - bytes[1];
  }
}
