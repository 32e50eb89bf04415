package org.fenchel.io.data;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.Ranges;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.Vocabulary;
import org.fenchel.io.table.Column;
import org.fenchel.io.table.Table;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/** Dense points from a table, which is read whole, since its form depends on all of it. */
final class TableSource implements PointSource {
  private static final int BATCH_NUMBERS = 1 << 21;
  private static final int COLUMNS_AT_ONCE = 16;

  private final Columns columns;
  private final Dense points;
  private final @Nullable Labels labels;
  private int rowsRead;

  TableSource(DataFile data, @Nullable Encoding model, Table table, List<String> notes)
      throws IOException {
    notes.addAll(table.notes());
    ColumnRoles layout = ColumnRoles.ofTable(data, model, table, notes);
    columns = layout.columns();
    int[] features = layout.features();
    if ((long) table.rows() * features.length > Shape.MAX_SIZE) {
      throw new InputException(
          data.file, "it holds more than " + Shape.MAX_SIZE + " numbers, which is the limit.");
    }
    points = Dense.onHost(Shape.of(table.rows(), features.length), Precision.F64);
    for (int first = 0; first < features.length; first += COLUMNS_AT_ONCE) {
      double[][] group = new double[Math.min(COLUMNS_AT_ONCE, features.length - first)][];
      for (int j = 0; j < group.length; j++) {
        group[j] = feature(table.column(features[first + j]));
      }
      place(group, first);
    }
    if (data.labelFile != null) {
      labels = LabelFile.read(data, data.labelFile, table.rows());
    } else if (layout.label() < 0 || (model != null && isBlank(table, layout.label()))) {
      labels = null;
    } else {
      labels = Labels.of(table.column(layout.label()), table.rows(), data.realTargets);
    }
  }

  private static double[] feature(Column column) throws InputException {
    if (column.numberCount() == 0 && !column.isMissing(0)) {
      throw column.fault(
          0,
          Quoted.of(column.text(0))
              + " is not a number, and features must be. Leave the column out with DataFile.ignore(),"
              + " or make it the label with DataFile.target().");
    }
    return column.numbers();
  }

  private void place(double[][] group, int first) {
    double[] target = points.doubles();
    int width = points.columns();
    for (int row = 0; row < points.rows(); row++) {
      for (int j = 0; j < group.length; j++) {
        target[row * width + first + j] = group[j][row];
      }
    }
  }

  private static boolean isBlank(Table table, int column) {
    for (int row = 0; row < table.rows(); row++) {
      if (!Vocabulary.isNoValue(table.column(column).text(row))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public @Nullable Chunk next(boolean all) {
    int first = rowsRead;
    int left = points.rows() - first;
    int count = all ? left : Math.min(left, Math.max(1, BATCH_NUMBERS / points.columns()));
    rowsRead += count;
    return count == 0
        ? null
        : new Chunk(
            Samples.of(points.slice(first, rowsRead)),
            labels == null ? Labels.none(count) : labels.select(Ranges.of(first, count)));
  }

  @Override
  public boolean hasLabels() {
    return labels != null;
  }

  @Override
  public Optional<Columns> columns() {
    return Optional.of(columns);
  }

  @Override
  public void close() {}
}
