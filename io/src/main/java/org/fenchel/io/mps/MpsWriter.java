package org.fenchel.io.mps;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;

/** Writes a program in free form, one entry to a line. */
final class MpsWriter {
  private static final int LINES_PER_WRITE = 2048;
  private static final byte[] RHS = "RHS".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] RANGE = "RANGE".getBytes(StandardCharsets.US_ASCII);

  private final Program program;
  private final OutputStream out;
  private final TextBuffer text = new TextBuffer();
  private final Spellings rows;
  private final Spellings columns;
  private final byte[] objective;
  private String pendingHeading = "";
  private int lines;

  MpsWriter(Program program, OutputStream out) {
    this.program = program;
    this.out = out;
    this.rows = new Spellings(program.constraints());
    this.columns = new Spellings(program.variables());
    this.objective = rows.unused("objective");
  }

  /** A row's limits as the format states them. A range of 0 stands for none. */
  private record Limits(char type, double side, double range) {
    static Limits of(double lower, double upper) {
      if (upper >= MpsFields.INFINITE || lower <= -MpsFields.INFINITE) {
        return lower > -MpsFields.INFINITE ? new Limits('G', lower, 0) : new Limits('L', upper, 0);
      }
      if (lower == upper) {
        return new Limits('E', lower, 0);
      }
      // A reader adds the range to one limit, so look for one that gives the other back.
      double width = upper - lower;
      for (double range : new double[] {width, Math.nextUp(width), Math.nextDown(width)}) {
        if (lower + range == upper) {
          return new Limits('G', lower, range);
        }
        if (upper - range == lower) {
          return new Limits('L', upper, range);
        }
      }
      return Math.abs(lower) < Math.abs(upper)
          ? new Limits('G', lower, width)
          : new Limits('L', upper, width);
    }
  }

  void write(String name) throws IOException {
    // Without the word FREE, COIN-OR's solvers expect fixed form.
    text.append("NAME ")
        .append(Spellings.word(name).getBytes(StandardCharsets.UTF_8))
        .append(" FREE\n")
        .append(program.maximizes() ? "OBJSENSE\n    MAX\n" : "");
    Limits[] limits = writeRows();
    writeColumns();
    writeLimits(limits);
    writeBounds();
    writeQuadraticTerm();
    text.append("ENDATA\n").drainTo(out);
    out.flush();
  }

  private Limits[] writeRows() throws IOException {
    double[] lower = program.lowerLimits();
    double[] upper = program.upperLimits();
    Limits[] limits = new Limits[lower.length];
    text.append("ROWS\n N ").append(objective).append('\n');
    for (int i = 0; i < limits.length; i++) {
      if (lower[i] > upper[i]) {
        throw new IllegalArgumentException(
            "MPS cannot state the constraint \""
                + program.constraints().get(i)
                + "\", whose lower limit is above its upper one.");
      }
      limits[i] = Limits.of(lower[i], upper[i]);
      text.append(' ').append(limits[i].type).append(' ').append(rows.of(i));
      endLine();
    }
    return limits;
  }

  private void writeColumns() throws IOException {
    SparseMatrix byColumn = program.constraintMatrix().transpose();
    int[] starts = byColumn.rowStarts();
    double[] costs = program.costs();
    text.append("COLUMNS\n");
    for (int j = 0; j < costs.length; j++) {
      // Only an entry declares a column.
      if (costs[j] != 0 || starts[j] == starts[j + 1]) {
        entry(columns.of(j), objective, costs[j]);
      }
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        entry(columns.of(j), rows.of(byColumn.columnIndices()[k]), byColumn.values()[k]);
      }
    }
  }

  private void writeLimits(Limits[] limits) throws IOException {
    text.append("RHS\n");
    if (program.constant() != 0) {
      entry(RHS, objective, -program.constant());
    }
    for (int i = 0; i < limits.length; i++) {
      if (limits[i].type == 'L' && limits[i].side >= MpsFields.INFINITE) {
        text.append(" RHS ").append(rows.of(i)).append(" 1e30");
        endLine();
      } else if (limits[i].side != 0) {
        entry(RHS, rows.of(i), limits[i].side);
      }
    }
    pendingHeading = "RANGES\n";
    for (int i = 0; i < limits.length; i++) {
      if (limits[i].range != 0) {
        entry(RANGE, rows.of(i), limits[i].range);
      }
    }
  }

  private void writeBounds() throws IOException {
    double[] lower = program.lowerBounds();
    double[] upper = program.upperBounds();
    pendingHeading = "BOUNDS\n";
    for (int j = 0; j < lower.length; j++) {
      boolean hasUpper = upper[j] < MpsFields.INFINITE;
      if (lower[j] == upper[j]) {
        bound(BoundType.FX, j, lower[j]);
        continue;
      }
      // UP comes first, since some readers let a negative one undo the lower bound.
      if (hasUpper) {
        bound(BoundType.UP, j, upper[j]);
      }
      if (lower[j] <= -MpsFields.INFINITE) {
        bound(hasUpper ? BoundType.MI : BoundType.FR, j, 0);
      } else if (lower[j] != 0 || upper[j] < 0) {
        bound(BoundType.LO, j, lower[j]);
      }
    }
  }

  private void writeQuadraticTerm() throws IOException {
    SparseMatrix q = program.quadraticMatrix();
    pendingHeading = "QUADOBJ\n";
    for (int j = 0; j < q.rows(); j++) {
      for (int k = q.rowStarts()[j]; k < q.rowStarts()[j + 1]; k++) {
        if (q.columnIndices()[k] >= j) {
          entry(columns.of(j), columns.of(q.columnIndices()[k]), q.values()[k]);
        }
      }
    }
  }

  private void bound(BoundType type, int column, double value) throws IOException {
    startLine().append(type.name()).append(" BOUND ").append(columns.of(column));
    if (type.needsNumber()) {
      number(value);
    }
    endLine();
  }

  private void entry(byte[] name, byte[] key, double value) throws IOException {
    startLine().append(name).append(' ').append(key);
    number(value);
    endLine();
  }

  private void number(double value) {
    if (Math.abs(value) >= MpsFields.INFINITE) {
      throw new IllegalArgumentException(
          "MPS cannot state the number " + value + ", since it takes 1e20 and above as infinite.");
    }
    text.append(' ').appendNumber(value);
  }

  /** An optional section gets its heading with its first line. */
  private TextBuffer startLine() {
    text.append(pendingHeading);
    pendingHeading = "";
    return text.append(' ');
  }

  private void endLine() throws IOException {
    text.append('\n');
    if (++lines % LINES_PER_WRITE == 0) {
      text.drainTo(out);
    }
  }
}
