package org.fenchel.solver.constrained;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;

/** Rows {@code ⟨a, x⟩} with right-hand sides, gathered on the host, and where each came from. */
final class LinearRows {
  /** The element of a row that involves all elements of its term. */
  static final int ALL = -1;

  private final int columns;
  private final List<Row> rows = new ArrayList<>();

  /**
   * The row {@code scale·Kᵀc}, of length 1, for the coefficients {@code c} of a term's argument:
   * one element of it, or the given ones.
   */
  private record Row(Dense a, double b, int term, int element, Dense coefficients, double scale) {}

  LinearRows(int columns) {
    this.columns = columns;
  }

  /** Adds {@code sign·(Kx)ᵢ} against {@code sign·b}. */
  void add(int term, Dense k, int element, double sign, double b) {
    add(k.slice(element, element + 1).toDoubleArray(), sign, b, term, element, new double[0]);
  }

  /** Adds {@code ⟨c, Kx⟩} against {@code b}. */
  void add(int term, Dense k, double[] c, double b) {
    Dense a = Dense.onHost(Shape.of(columns), Precision.F64);
    Products.gemv(1, k, true, Dense.wrap(c, Shape.of(c.length)), 0, a);
    add(a.doubles(), 1, b, term, ALL, c);
  }

  private void add(double[] a, double sign, double b, int term, int element, double[] c) {
    Dense row = Dense.wrap(a, Shape.of(columns));
    double scale = sign / (row.norm2() > 0 ? row.norm2() : 1);
    row.scale(scale, row);
    rows.add(new Row(row, scale * b, term, element, Dense.wrap(c, Shape.of(c.length)), scale));
  }

  int count() {
    return rows.size();
  }

  Dense matrix() {
    Dense matrix = Dense.onHost(Shape.of(count(), columns), Precision.F64);
    for (int i = 0; i < count(); i++) {
      matrix.set(i * columns, rows.get(i).a().doubles());
    }
    return matrix;
  }

  Dense rightSide() {
    return Dense.wrap(rows.stream().mapToDouble(Row::b).toArray(), Shape.of(count()));
  }

  /** Adds the rows' multipliers to those of the terms that they came from. */
  void distribute(double[] multipliers, IntFunction<double[]> ofTerm) {
    for (int i = 0; i < count(); i++) {
      Row row = rows.get(i);
      double[] y = ofTerm.apply(row.term());
      if (row.element() != ALL) {
        y[row.element()] += row.scale() * multipliers[i];
      }
      for (int j = 0; j < row.coefficients().length(); j++) {
        y[j] += row.scale() * multipliers[i] * row.coefficients().get(j);
      }
    }
  }
}
