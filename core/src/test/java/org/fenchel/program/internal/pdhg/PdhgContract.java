package org.fenchel.program.internal.pdhg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.program.Certificates;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramContract;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.RandomPrograms;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What PDHG must do on every back end, besides what every method must. */
public abstract class PdhgContract extends ProgramContract {
  @Override
  protected final ProgramMethod method() {
    return ProgramMethod.PDHG;
  }

  private ProgramResult inSinglePrecision(Program program, double tolerance) {
    return program.solve(method(), options().precision(Precision.F32).tolerance(tolerance));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void singlePrecisionIsKeptWhileItSuffices(boolean quadratic) {
    Program program = RandomPrograms.feasible(2, quadratic).program();
    ProgramResult rough = inSinglePrecision(program, 1e-2);
    Certificates.assertOptimal(program, rough, 1e-2);
    assertThat(rough.precision()).isEqualTo(Precision.F32);
    assertThat(rough.backend()).isEqualTo(options().backend());

    ProgramResult fine = inSinglePrecision(program, 1e-10);
    Certificates.assertOptimal(program, fine, 1e-10);
    assertThat(fine.precision()).isEqualTo(Precision.F64);
  }

  @Test
  void singlePrecisionEndsWithProofsToo() {
    for (int seed = 0; seed < Math.max(1, seeds() / 4); seed++) {
      Program infeasible = RandomPrograms.infeasible(seed, false);
      Certificates.assertInfeasible(infeasible, inSinglePrecision(infeasible, 1e-4));
      Program unbounded = RandomPrograms.unbounded(seed, false);
      Certificates.assertUnbounded(unbounded, inSinglePrecision(unbounded, 1e-4), 1e-4);
    }
  }

  /** A run that is cut short is assessed on the host, and a longer one estimates the same point. */
  @Test
  void anEstimateIsWhatTheAssessmentSays() {
    Options endless = options().stopRule(history -> List.of()).checkEvery(5);
    for (int seed = 0; seed < seeds(); seed++) {
      Program program = RandomPrograms.feasible(seed, seed % 2 == 1).program();
      Checkpoint exact = program.solve(method(), endless.maxIterations(15)).history().get(3);
      Checkpoint estimate = program.solve(method(), endless.maxIterations(16)).history().get(3);
      assertThat(exact.isEstimate()).isFalse();
      assertThat(estimate.isEstimate()).isTrue();
      assertClose(estimate.objective(), exact.objective());
      assertThat(estimate.lowerBound()).isEmpty();
      assertClose(estimate.gap().orElseThrow(), exact.gap().orElseThrow());
      assertClose(estimate.residual().orElseThrow(), exact.residual().orElseThrow());
    }
  }

  private static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
  }

  /** Returns {@code min Σ cⱼxⱼ + ½q‖x‖²} over {@code x ≥ 0}, with five random entries a row. */
  protected static Program covering(int size, double q) {
    SplittableRandom random = new SplittableRandom(size);
    Triplets entries = new Triplets();
    Triplets diagonal = new Triplets();
    for (int i = 0; i < size; i++) {
      diagonal.add(i, i, q);
      for (int k = 0; k < 5; k++) {
        entries.add(i, random.nextInt(size), random.nextDouble());
      }
    }
    double infinity = Double.POSITIVE_INFINITY;
    return Program.minimize(random.doubles(size, 1, 2).toArray())
        .quadratic(diagonal.toMatrix(size, size))
        .subjectTo(
            entries.toMatrix(size, size),
            ProblemData.filled(size, 1),
            ProblemData.filled(size, infinity))
        .within(0, infinity);
  }
}
