package org.fenchel.svm.internal.kernel;

import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;

/** The kernel values between one point at a time and some others, on the host, in fixed memory. */
public final class SinglePoint {
  private final FeatureSpace space;
  private final int[] rowStarts = new int[2];
  private final int[] columns;
  private final double[] scratch;
  private final Dense values;
  private final Dense norm;
  private final Gram gram;
  private final Indices first;
  private final Dense out;

  public SinglePoint(FeatureSpace space, Points others, Workspace host) {
    this.space = space;
    Precision precision = others.precision();
    columns = new int[space.isDense() ? 0 : space.width()];
    scratch = new double[space.width()];
    values = host.zeros(Shape.of(1, space.width()), precision);
    norm = host.zeros(Shape.of(1), precision);
    Matrix matrix =
        space.isDense()
            ? values
            : new Csr(1, space.width(), host.place(rowStarts), host.place(columns), values);
    gram = space.gram(new Points(matrix, norm), others, host);
    gram.selectColumns(host.place(Ranges.of(0, others.count())));
    first = host.place(new int[1]);
    out = host.zeros(Shape.of(1, others.count()), precision);
  }

  /** Returns the values of the row at a cursor. The next call overwrites them. */
  public Dense kernelRow(RowCursor row, int length) {
    if (space.isDense()) {
      norm.set(0, space.denseRow(row, length, scratch, values, 0));
    } else {
      rowStarts[1] = space.sparseRow(row, length, columns, scratch, 0);
      for (int k = 0; k < rowStarts[1]; k++) {
        values.set(k, scratch[k]);
      }
      norm.set(0, space.sparseNorm(row, length));
    }
    if (out.length() > 0) {
      gram.compute(first, out);
    }
    return out;
  }
}
