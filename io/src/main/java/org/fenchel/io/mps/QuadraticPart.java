package org.fenchel.io.mps;

import java.util.Arrays;
import org.fenchel.io.InputException;
import org.fenchel.kernel.SparseMatrix;

/** Reads the {@code Q} of {@code ½xᵀQx}, from one of its triangles or from all of it. */
final class QuadraticPart implements MatrixEntries.Clash {
  private final MpsLine line;
  private final Section section;
  private final long heading;
  private final ColumnTable columns;
  private final MatrixEntries entries = new MatrixEntries();
  private int column = -1;

  QuadraticPart(MpsLine line, Section section, ColumnTable columns) {
    this.line = line;
    this.section = section;
    this.heading = line.number();
    this.columns = columns;
  }

  void read(MpsFields fields) throws InputException {
    if (fields.has(MpsFields.NAME) || column < 0) {
      column = columns.find(fields, MpsFields.NAME);
    }
    for (int key = MpsFields.KEY; key < MpsFields.COUNT && fields.has(key); key += 2) {
      int other = columns.find(fields, key);
      double value = LinearPart.coefficient(line, fields, key, entries);
      if (value != 0) {
        add(other, column, value);
        if (section != Section.QMATRIX && other != column) {
          add(column, other, value);
        }
      }
    }
  }

  private void add(int i, int j, double value) {
    entries.startRun(j, line.number());
    entries.add(i, value);
  }

  SparseMatrix matrix() throws InputException {
    int n = columns.names().size();
    SparseMatrix q = entries.toMatrix(n, n, this);
    if (section == Section.QMATRIX) {
      for (int i = 0; i < n; i++) {
        for (int k = q.rowStarts()[i]; k < q.rowStarts()[i + 1]; k++) {
          checkMirror(q, i, k);
        }
      }
    }
    return q;
  }

  /** Two halves that differ in the digits that a writer drops are both set to their mean. */
  private void checkMirror(SparseMatrix q, int i, int k) throws InputException {
    int j = q.columnIndices()[k];
    int mirror = Arrays.binarySearch(q.columnIndices(), q.rowStarts()[j], q.rowStarts()[j + 1], i);
    double[] values = q.values();
    if (mirror < 0 || Math.abs(values[k] - values[mirror]) > 1e-9 * Math.abs(values[k])) {
      throw new InputException(
          line.file(),
          heading,
          "QMATRIX holds all of a symmetric matrix, but its entry for "
              + columns.quoted(j)
              + " and "
              + columns.quoted(i)
              + (mirror < 0
                  ? " has no mirror image. If this is one triangle, call the section QUADOBJ."
                  : " differs from its mirror image."));
    }
    values[k] += 0.5 * (values[mirror] - values[k]);
    values[mirror] = values[k];
  }

  @Override
  public InputException at(int i, int j, long lineNumber) {
    return new InputException(
        line.file(),
        lineNumber,
        "the quadratic term has a second entry for "
            + columns.quoted(j)
            + " and "
            + columns.quoted(i)
            + (section == Section.QMATRIX || i == j
                ? "."
                : ". "
                    + section
                    + " holds one triangle. If this is all of the matrix, call the section QMATRIX."));
  }
}
