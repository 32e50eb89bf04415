package org.fenchel.bench;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;
import org.fenchel.program.internal.Triplets;

/**
 * A seeded linear program {@code min cᵀx} over {@code x ≥ 0}, built round a known optimum.
 *
 * <p>It has twice as many columns as rows and ten times as many entries. Each row and column gets
 * one, and the rest fall anywhere. They are standard normal, in rows and columns whose units are
 * spread over a factor of 100 each. Half of the rows are equalities, and the rest are bounded on
 * one side and active half of the time. The optimum has as many positive variables as active rows,
 * as a vertex has. Its values, the slacks, the multipliers and the reduced costs are exponential,
 * and the limits and costs follow from them.
 */
public record PlantedProgram(Program program, double optimum) {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  public static PlantedProgram of(int rows) {
    int columns = 2 * rows;
    SplittableRandom random = new SplittableRandom(1);
    double[] rowUnits = random.doubles(rows, -1, 1).map(e -> StrictMath.pow(10, e)).toArray();
    double[] units = random.doubles(columns, -1, 1).map(e -> StrictMath.pow(10, e)).toArray();
    double[] y = new double[rows];
    int[] signs = new int[rows];
    int active = 0;
    for (int i = 0; i < rows; i++) {
      signs[i] = random.nextBoolean() ? 1 : -1;
      if (isEquality(i) || random.nextBoolean()) {
        y[i] = signs[i] * random.nextExponential() / rowUnits[i];
        active++;
      }
    }
    double[] x = new double[columns];
    double[] c = new double[columns];
    for (int j = 0; j < columns; j++) {
      if (random.nextInt(columns - j) < active) {
        x[j] = random.nextExponential() / units[j];
        active--;
      } else {
        c[j] = random.nextExponential() * units[j];
      }
    }
    SparseMatrix a = matrix(rowUnits, units, random);
    double[] lower = new double[rows];
    double[] upper = new double[rows];
    double optimum = 0;
    for (int i = 0; i < rows; i++) {
      double limit = y[i] == 0 ? -signs[i] * random.nextExponential() * rowUnits[i] : 0;
      for (int k = a.rowStarts()[i]; k < a.rowStarts()[i + 1]; k++) {
        limit += a.values()[k] * x[a.columnIndices()[k]];
        c[a.columnIndices()[k]] += a.values()[k] * y[i];
      }
      lower[i] = isEquality(i) || signs[i] > 0 ? limit : -INFINITY;
      upper[i] = isEquality(i) || signs[i] < 0 ? limit : INFINITY;
      optimum += y[i] * limit;
    }
    return new PlantedProgram(
        Program.minimize(c).subjectTo(a, lower, upper).within(0, INFINITY), optimum);
  }

  private static boolean isEquality(int row) {
    return row % 2 == 0;
  }

  static SparseMatrix matrix(double[] rowUnits, double[] units, SplittableRandom random) {
    Triplets entries = new Triplets();
    Set<Long> taken = new HashSet<>();
    while (taken.size() < 10 * rowUnits.length) {
      int k = taken.size();
      int i = k < rowUnits.length ? k : random.nextInt(rowUnits.length);
      int j = k < units.length ? k : random.nextInt(units.length);
      if (taken.add((long) i * units.length + j)) {
        entries.add(i, j, rowUnits[i] * random.nextGaussian() * units[j]);
      }
    }
    return entries.toMatrix(rowUnits.length, units.length);
  }
}
