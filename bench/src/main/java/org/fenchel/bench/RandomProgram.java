package org.fenchel.bench;

import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;
import org.fenchel.program.internal.ProblemData;

/**
 * A seeded linear program {@code min cᵀx} over {@code Ax = b} and {@code x ≥ 0}, with twice as many
 * columns as rows and ten times as many entries.
 *
 * <p>Each row and column gets one entry, and the rest fall anywhere. They are standard normal. It
 * is feasible and bounded because {@code b = Ax₀} and {@code c = Aᵀy₀ + z₀}, with {@code x₀} and
 * {@code z₀} uniform between 0 and 1 and {@code y₀} standard normal.
 */
public final class RandomProgram {
  private RandomProgram() {}

  public static Program of(int rows) {
    int columns = 2 * rows;
    SplittableRandom random = new SplittableRandom(1);
    SparseMatrix a =
        PlantedProgram.matrix(ProblemData.filled(rows, 1), ProblemData.filled(columns, 1), random);
    double[] x = random.doubles(columns).toArray();
    double[] c = random.doubles(columns).toArray();
    double[] b = new double[rows];
    for (int i = 0; i < rows; i++) {
      double y = random.nextGaussian();
      for (int k = a.rowStarts()[i]; k < a.rowStarts()[i + 1]; k++) {
        b[i] += a.values()[k] * x[a.columnIndices()[k]];
        c[a.columnIndices()[k]] += a.values()[k] * y;
      }
    }
    return Program.minimize(c).subjectTo(a, b, b).within(0, Double.POSITIVE_INFINITY);
  }
}
