package org.fenchel.io.data;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.Ranges;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/** Dense points from a {@code .npy} or IDX array. */
final class ArraySource implements PointSource {
  private static final int BATCH_NUMBERS = 1 << 21;

  private final StoredArray array;
  private final ColumnRoles layout;
  private final @Nullable Labels labels;
  private long rowsRead;

  ArraySource(DataFile data, @Nullable Encoding model, StoredArray array, List<String> notes)
      throws IOException {
    this.array = array;
    if (array.rank() == 1) {
      throw new InputException(
          data.file,
          "an array of shape "
              + array.shapeText()
              + " looks like labels. Points are the rows of a matrix.");
    }
    layout =
        ColumnRoles.ofArray(data, model, array.width(), array.isIdx() || array.rank() > 2, notes);
    labels = data.labelFile == null ? null : LabelFile.read(data, data.labelFile, array.rows());
  }

  @Override
  public @Nullable Chunk next(boolean all) throws IOException {
    int[] features = layout.features();
    long left = array.rows() - rowsRead;
    if (left == 0) {
      return null;
    }
    long rows = all ? left : Math.min(left, Math.max(1, BATCH_NUMBERS / features.length));
    int count = array.checkRoom(rows * features.length) / features.length;
    Dense points = Dense.onHost(Shape.of(count, features.length), array.precision());
    Labels found =
        labels == null ? Labels.none(count) : labels.select(Ranges.of((int) rowsRead, count));
    double[] row = new double[array.width()];
    double[] kept = features.length == row.length ? row : new double[features.length];
    for (int r = 0; r < count; r++) {
      array.read(row);
      if (layout.label() >= 0) {
        found.numbers()[r] = array.finite(row, layout.label());
      }
      keep(row, features, kept);
      points.set(r * kept.length, kept);
    }
    rowsRead += count;
    return new Chunk(Samples.of(points), found);
  }

  private void keep(double[] row, int[] features, double[] kept) throws InputException {
    boolean pixels = array.holdsPixels();
    if (!pixels || features.length < row.length) {
      for (int j = 0; j < kept.length; j++) {
        kept[j] = array.finite(row, features[j]);
      }
    }
    if (pixels) {
      for (int j = 0; j < kept.length; j++) {
        kept[j] /= 255;
      }
    }
  }

  @Override
  public boolean hasLabels() {
    return labels != null || layout.label() >= 0;
  }

  @Override
  public Optional<Columns> columns() {
    return Optional.of(layout.columns());
  }

  @Override
  public void close() throws IOException {
    array.close();
  }
}
