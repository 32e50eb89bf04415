package org.fenchel.program.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/**
 * A unit for each variable and row in which the entries of {@code A} are about 1, found so that it
 * does not depend on the units that the program was stated in: multiplying a column by a power of
 * two divides its unit by as much, up to a factor that all units share.
 *
 * <p>Each variable starts from the size that its own curvature, cost or bounds give it. Passes of
 * Curtis and Reid's scaling (1972) then even out the rows and columns, and reach the variables that
 * had none of these. All of it works on binary exponents.
 */
@SuppressWarnings("ArrayRecordComponent")
record CurtisReidScaling(double[] rows, double[] columns) {
  static final int PASSES = 6;

  /** No entry pulls a unit by more binary digits in a pass, so an outlier does little harm. */
  private static final double MOST_PULL = 4;

  static CurtisReidScaling of(ProblemData form, int passes) {
    double[] rows = ProblemData.filled(form.rows(), Double.NaN);
    double[] columns = ProblemData.filled(form.columns(), Double.NaN);
    double[] sizes = form.curvatures();
    Arrays.setAll(sizes, j -> 1 / Math.sqrt(sizes[j]));
    anchor(sizes, columns);
    Arrays.setAll(sizes, j -> 1 / form.c()[j]);
    anchor(sizes, columns);
    Arrays.setAll(sizes, j -> nearerBound(form.lower()[j], form.upper()[j]));
    anchor(sizes, columns);
    BitSet noise = passes > 0 ? roundedZeros(form.a()) : new BitSet();
    for (int pass = 0; pass < passes; pass++) {
      if (pass == passes - 1) {
        Arrays.setAll(columns, j -> Double.isNaN(columns[j]) ? 0 : columns[j]);
      }
      balance(form.a(), noise, rows, columns);
      Deadline.poll(Equilibration.PER_ENTRY * form.a().entries());
    }
    return new CurtisReidScaling(powersOfTwo(rows), powersOfTwo(columns));
  }

  /**
   * Marks the entries that are negligible beside the largest in their row, and beside that in their
   * column. Such a 1e-17 is a zero with a rounding error, and says nothing about units.
   */
  private static BitSet roundedZeros(SparseMatrix a) {
    double[] inRow = SparseProduct.rowUnits(a);
    double[] inColumn = new double[a.columns()];
    int[] indices = a.columnIndices();
    double[] values = a.values();
    for (int k = 0; k < a.entries(); k++) {
      inColumn[indices[k]] = Math.max(inColumn[indices[k]], Math.abs(values[k]));
    }
    BitSet marked = new BitSet();
    for (int i = 0; i < a.rows(); i++) {
      for (int k = a.rowStarts()[i]; k < a.rowStarts()[i + 1]; k++) {
        if (Math.abs(values[k])
            < Equilibration.NEGLIGIBLE * Math.min(inRow[i], inColumn[indices[k]])) {
          marked.set(k);
        }
      }
    }
    return marked;
  }

  private static double nearerBound(double lower, double upper) {
    return lower == 0 || upper == 0 ? upper - lower : Math.min(Math.abs(lower), Math.abs(upper));
  }

  /**
   * Gives the variables without an exponent that of their size. Sizes of one kind have a factor of
   * their own, so they are shifted to agree on average with the exponents that are known, or with
   * 0.
   */
  private static void anchor(double[] sizes, double[] exponents) {
    double[] sums = new double[2];
    int[] counts = new int[2];
    for (int j = 0; j < sizes.length; j++) {
      if (sizes[j] != 0 && Double.isFinite(sizes[j])) {
        int known = Double.isNaN(exponents[j]) ? 0 : 1;
        sums[known] += (known == 1 ? exponents[j] : 0) - Math.getExponent(sizes[j]);
        counts[known]++;
      }
    }
    double shift = counts[1] > 0 ? sums[1] / counts[1] : sums[0] / counts[0];
    for (int j = 0; j < sizes.length; j++) {
      if (Double.isNaN(exponents[j]) && sizes[j] != 0 && Double.isFinite(sizes[j])) {
        exponents[j] = Math.getExponent(sizes[j]) + shift;
      }
    }
  }

  /** Moves each row's exponent, and then each column's, to the mean that its entries ask for. */
  private static void balance(SparseMatrix a, BitSet noise, double[] rows, double[] columns) {
    int[] starts = a.rowStarts();
    int[] indices = a.columnIndices();
    double[] values = a.values();
    double[] sums = new double[columns.length];
    int[] counts = new int[columns.length];
    for (int i = 0; i < rows.length; i++) {
      double sum = 0;
      int count = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        if (!noise.get(k) && !Double.isNaN(columns[indices[k]])) {
          sum += pulled(rows[i], columns[indices[k]] + Math.getExponent(values[k]));
          count++;
        }
      }
      rows[i] = sum / count;
      for (int k = starts[i]; count > 0 && k < starts[i + 1]; k++) {
        if (!noise.get(k)) {
          sums[indices[k]] += pulled(columns[indices[k]], rows[i] - Math.getExponent(values[k]));
          counts[indices[k]]++;
        }
      }
    }
    for (int j = 0; j < columns.length; j++) {
      columns[j] = counts[j] > 0 ? sums[j] / counts[j] : columns[j];
    }
  }

  /** An exponent that is still NaN fails both comparisons, and goes all the way. */
  private static double pulled(double from, double to) {
    return to > from + MOST_PULL ? from + MOST_PULL : to < from - MOST_PULL ? from - MOST_PULL : to;
  }

  private static double[] powersOfTwo(double[] exponents) {
    double[] units = new double[exponents.length];
    Arrays.setAll(
        units, i -> Math.scalb(1.0, Math.max(-500, Math.min(500, (int) Math.round(exponents[i])))));
    return units;
  }
}
