package org.fenchel.svm;

import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.jspecify.annotations.Nullable;

/**
 * Points that are laid out for one use, as the columns of a kernel matrix. Each batch takes over
 * the memory of the one before if it fits, since fresh pages cost about as much as the products do.
 */
final class PredictionBatch implements AutoCloseable {
  private final FeatureSpace space;

  private final Precision precision;
  private final @Nullable Points rowPoints;
  private final Workspace scope;
  private @Nullable Layout layout;

  private record Layout(Points points, Indices all, Gram gram) {}

  /** The rows of the matrix are {@code rowPoints}, or if there are none, the batch itself. */
  PredictionBatch(
      FeatureSpace space, Precision precision, @Nullable Points rowPoints, Workspace workspace) {

    this.space = space;

    this.precision = precision;
    this.rowPoints = rowPoints;
    this.scope = workspace.scope();
  }

  /** Returns the matrix with the chosen samples as its columns. It is valid until the next call. */
  Gram load(Samples samples, int[] chosen) {
    if (layout == null || !space.refill(layout.points(), samples, chosen)) {
      scope.close();
      Points points = space.place(samples, chosen, precision, scope);
      Gram gram = space.gram(rowPoints != null ? rowPoints : points, points, scope);
      layout = new Layout(points, scope.place(Ranges.of(0, chosen.length)), gram);
    }
    layout.gram().selectColumns(layout.all().slice(0, chosen.length));
    return layout.gram();
  }

  @Override
  public void close() {
    scope.close();
    layout = null;
  }
}
