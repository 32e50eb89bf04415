package org.fenchel.program.internal.interior;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;
import org.fenchel.solver.internal.interior.StandardForm;

/**
 * The translation of a program into {@link StandardForm}, in even units, and of points back again.
 * The form's variables {@code v} are those that are not fixed, followed by the left side of each
 * inequality.
 */
final class InequalityForm {
  final StandardForm standard;

  private final double[] c;
  private final double[] b;
  private final double[] lower;
  private final double[] upper;
  private final Equilibration units;
  private final ProblemData scaled;

  /** The place in {@code v} of each variable, and in {@code b} of each row, or −1. */
  private final int[] columnPlaces;

  private final int[] rowPlaces;

  InequalityForm(ProblemData form) {
    units = unitsOf(form);
    scaled = units.form();
    columnPlaces = new int[form.columns()];
    rowPlaces = new int[form.rows()];
    int n = 0;
    for (int j = 0; j < columnPlaces.length; j++) {
      columnPlaces[j] = form.lower()[j] == form.upper()[j] ? -1 : n++;
    }
    int slack = n;
    int m = 0;
    for (int i = 0; i < rowPlaces.length; i++) {
      boolean binds = Double.isFinite(form.rowLower()[i]) || Double.isFinite(form.rowUpper()[i]);
      rowPlaces[i] = binds ? m++ : -1;
      n += binds && form.rowLower()[i] != form.rowUpper()[i] ? 1 : 0;
    }
    c = new double[n];
    b = new double[m];
    lower = new double[n];
    upper = new double[n];
    Triplets curvature = new Triplets();
    takeColumns(curvature);
    standard = new StandardForm(curvature.toMatrix(n, n), c, takeRows(slack), b, lower, upper);
  }

  /** The constraints decide the units, so that a multiple of the objective takes the same steps. */
  private static Equilibration unitsOf(ProblemData form) {
    Equilibration units = new Equilibration(form).geometric(2);
    if (!form.isLinear()) {
      units.objectiveTimes(1 / ProblemData.largest(units.form().q().values()));
    }
    return units.ruiz(4).inPowersOfTwo();
  }

  private void takeColumns(Triplets curvature) {
    SparseMatrix all = scaled.q();
    for (int j = 0; j < columnPlaces.length; j++) {
      int place = columnPlaces[j];
      double fromFixed = 0;
      for (int k = all.rowStarts()[j]; k < all.rowStarts()[j + 1]; k++) {
        int other = all.columnIndices()[k];
        if (columnPlaces[other] < 0) {
          fromFixed += all.values()[k] * scaled.lower()[other];
        } else if (place >= 0) {
          curvature.add(place, columnPlaces[other], all.values()[k]);
        }
      }
      if (place >= 0) {
        c[place] = scaled.c()[j] + fromFixed;
        lower[place] = scaled.lower()[j];
        upper[place] = scaled.upper()[j];
      }
    }
  }

  private SparseMatrix takeRows(int firstSlack) {
    SparseMatrix all = scaled.a();
    int[] starts = new int[b.length + 1];
    int[] columns = new int[all.entries() + b.length];
    double[] values = new double[columns.length];
    int count = 0;
    int slack = firstSlack;
    for (int i = 0; i < rowPlaces.length; i++) {
      int place = rowPlaces[i];
      if (place < 0) {
        continue;
      }
      for (int k = all.rowStarts()[i]; k < all.rowStarts()[i + 1]; k++) {
        int j = all.columnIndices()[k];
        if (columnPlaces[j] < 0) {
          b[place] -= all.values()[k] * scaled.lower()[j];
        } else {
          columns[count] = columnPlaces[j];
          values[count++] = all.values()[k];
        }
      }
      if (scaled.rowLower()[i] == scaled.rowUpper()[i]) {
        b[place] += scaled.rowLower()[i];
      } else {
        lower[slack] = scaled.rowLower()[i];
        upper[slack] = scaled.rowUpper()[i];
        columns[count] = slack++;
        values[count++] = -1;
      }
      starts[place + 1] = count;
    }
    return SparseMatrix.wrap(
        c.length, starts, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }

  /** Writes the user's variables at a point, or with {@code direction} along a ray. */
  double[] primal(double[] v, boolean direction, double[] x) {
    for (int j = 0; j < x.length; j++) {
      double fixed = direction ? 0 : scaled.lower()[j];
      x[j] = units.columns()[j] * (columnPlaces[j] < 0 ? fixed : v[columnPlaces[j]]);
    }
    return x;
  }

  /** Writes the user's dual variables. */
  double[] dual(double[] multipliers, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = rowPlaces[i] < 0 ? 0 : units.rows()[i] * multipliers[rowPlaces[i]] / units.objective();
    }
    return y;
  }
}
