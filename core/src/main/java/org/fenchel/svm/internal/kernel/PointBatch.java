package org.fenchel.svm.internal.kernel;

import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Points that are laid out for one use, as one side of a kernel matrix. Each batch takes over the
 * memory of the one before if it fits, since fresh pages cost about as much as the products do.
 */
public final class PointBatch implements AutoCloseable {
  private final FeatureSpace space;
  private final Precision precision;
  private final @Nullable Points others;
  private final boolean asRows;
  private final Workspace scope;
  private @Nullable Loaded room;

  /** A matrix with its columns selected, and the batch's own rows or columns in it. */
  public record Loaded(Gram gram, Points points, Indices batch) {}

  private PointBatch(
      FeatureSpace space,
      Precision precision,
      @Nullable Points others,
      boolean asRows,
      Workspace workspace) {
    this.space = space;
    this.precision = precision;
    this.others = others;
    this.asRows = asRows;
    this.scope = workspace.scope();
  }

  /** Takes batches as both sides. */
  public static PointBatch square(FeatureSpace space, Precision precision, Workspace workspace) {
    return new PointBatch(space, precision, null, false, workspace);
  }

  public static PointBatch asColumns(FeatureSpace space, Points rows, Workspace workspace) {
    return new PointBatch(space, rows.precision(), rows, false, workspace);
  }

  public static PointBatch asRows(FeatureSpace space, Points columns, Workspace workspace) {
    return new PointBatch(space, columns.precision(), columns, true, workspace);
  }

  /** Returns the matrix of the chosen samples. It is valid until the next call. */
  public Loaded load(Samples samples, int[] chosen) {
    if (room == null || !space.refill(room.points(), samples, chosen)) {
      close();
      Points points = space.place(samples, chosen, precision, scope);
      Points other = others != null ? others : points;
      Gram gram = asRows ? space.gram(points, other, scope) : space.gram(other, points, scope);
      if (asRows) {
        gram.selectColumns(scope.place(Ranges.of(0, other.count())));
      }
      room = new Loaded(gram, points, scope.place(Ranges.of(0, chosen.length)));
    }
    Indices batch = room.batch().slice(0, chosen.length);
    if (!asRows) {
      room.gram().selectColumns(batch);
    }
    return new Loaded(room.gram(), room.points(), batch);
  }

  @Override
  public void close() {
    scope.close();
    room = null;
  }
}
