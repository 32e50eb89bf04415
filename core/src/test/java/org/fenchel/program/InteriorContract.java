package org.fenchel.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.fenchel.kernel.Backend;
import org.fenchel.program.internal.Triplets;
import org.junit.jupiter.api.Test;

/** What the interior-point method must do on every back end. */
public abstract class InteriorContract extends ProgramContract {
  @Override
  protected ProgramMethod method() {
    return ProgramMethod.INTERIOR;
  }

  /** Its factor is one dense block, wider than a panel, so most of the work is GEMM. */
  protected static Program dense() {
    int rows = 210;
    int columns = 260;
    SplittableRandom random = new SplittableRandom(1);
    Triplets entries = new Triplets();
    double[] sums = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double entry = random.nextGaussian();
        entries.add(i, j, entry);
        sums[i] += entry;
      }
    }
    return Program.minimize(random.doubles(columns).toArray())
        .subjectTo(entries.toMatrix(rows, columns), sums, sums)
        .within(0, Double.POSITIVE_INFINITY);
  }

  @Test
  void solvesADenseProgramInFewIterations() {
    ProgramResult result = dense().solve(method(), options());
    Certificates.assertOptimal(dense(), result, 1e-8);
    assertThat(result.iterations()).isLessThan(15);
    if (options().backend() == Backend.CUDA) {
      assertThat(result.backend()).isIn(Backend.SIMD, Backend.REFERENCE);
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("cannot use cuda"));
    } else {
      assertThat(result.backend()).isEqualTo(options().backend());
    }
  }
}
