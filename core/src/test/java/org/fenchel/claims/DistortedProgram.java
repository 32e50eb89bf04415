package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;
import org.fenchel.program.RandomPrograms;

/** A planted program as a minimisation in other units, and what its optimum has become. */
record DistortedProgram(Program program, double optimum) {
  /** What an offset is added to. */
  enum Offset {
    OBJECTIVE,
    VARIABLES,
    /** The constant takes back what the variables add, so the objective's terms cancel. */
    VARIABLES_ALONE
  }

  static DistortedProgram of(RandomPrograms.Planted planted, Distortion distortion, Offset offset) {
    Program given = planted.program();
    int n = given.variables().size();
    int m = given.constraints().size();
    double shift = offset == Offset.OBJECTIVE ? 0 : distortion.offset();
    double[] shifts = filled(n, j -> shift);
    double[] back = filled(n, j -> -shift);
    // With v = x + shift, the objective is f(−shift) + ∇f(−shift)ᵀv + ½vᵀQv.
    BigDecimal exactConstant = objective(given, back);
    double constant =
        offset == Offset.VARIABLES ? 0 : exactConstant.doubleValue() + distortion.offset() - shift;
    double factor = (given.maximizes() ? -1 : 1) * distortion.objectiveScale();
    double[] scales = distortion.columnScales(n + m);
    double[] columns = Arrays.copyOf(scales, n);
    double[] rows = Arrays.copyOfRange(scales, n, n + m);
    SparseMatrix a = given.constraintMatrix();
    SparseMatrix q = given.quadraticMatrix();
    Program program =
        Program.minimize(filled(n, j -> factor * columns[j] * plus(given.costs()[j], q, j, back)))
            .constant(factor * constant)
            .quadratic(scaled(q, filled(n, j -> factor * columns[j]), columns))
            .subjectTo(
                scaled(a, rows, columns),
                filled(m, i -> rows[i] * plus(given.lowerLimits()[i], a, i, shifts)),
                filled(m, i -> rows[i] * plus(given.upperLimits()[i], a, i, shifts)))
            .within(
                filled(n, j -> (given.lowerBounds()[j] + shift) / columns[j]),
                filled(n, j -> (given.upperBounds()[j] + shift) / columns[j]));
    BigDecimal optimum = exact(planted.optimum()).subtract(exactConstant).add(exact(constant));
    return new DistortedProgram(program, factor * optimum.doubleValue());
  }

  /** Returns the objective at a point, rounded once. */
  double objectiveAt(double[] x) {
    return Arrays.stream(x).allMatch(Double::isFinite)
        ? objective(program, x).doubleValue()
        : Double.NaN;
  }

  private static BigDecimal objective(Program program, double[] x) {
    BigDecimal sum = exact(program.constant());
    for (int j = 0; j < x.length; j++) {
      BigDecimal half = row(program.quadraticMatrix(), j, x).multiply(exact(0.5));
      sum = sum.add(exact(x[j]).multiply(half.add(exact(program.costs()[j]))));
    }
    return sum;
  }

  /** Returns {@code first + (Mx)ᵢ}, which must need no rounding. */
  private static double plus(double first, SparseMatrix matrix, int i, double[] x) {
    if (Double.isInfinite(first)) {
      return first;
    }
    BigDecimal sum = exact(first).add(row(matrix, i, x));
    assertThat(exact(sum.doubleValue())).isEqualByComparingTo(sum);
    return sum.doubleValue();
  }

  private static BigDecimal row(SparseMatrix matrix, int i, double[] x) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
      sum = sum.add(exact(matrix.values()[k]).multiply(exact(x[matrix.columnIndices()[k]])));
    }
    return sum;
  }

  private static SparseMatrix scaled(SparseMatrix matrix, double[] left, double[] right) {
    double[] values = matrix.values().clone();
    for (int i = 0; i < left.length; i++) {
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        values[k] *= left[i] * right[matrix.columnIndices()[k]];
      }
    }
    return SparseMatrix.wrap(right.length, matrix.rowStarts(), matrix.columnIndices(), values);
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  private static double[] filled(int length, IntToDoubleFunction entry) {
    double[] values = new double[length];
    Arrays.setAll(values, entry);
    return values;
  }
}
