package org.fenchel.io.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/** The points of one file, in whatever format. */
interface PointSource extends Closeable {
  /** Some points. Where there are no labels, each is NaN. */
  record Chunk(Samples samples, Labels labels) {
    Chunk select(int[] points) {
      return points.length == labels.count()
          ? this
          : new Chunk(samples.select(points), labels.select(points));
    }
  }

  /** Returns all points that are left or a batch of them, and null after the last. */
  @Nullable Chunk next(boolean all) throws IOException;

  boolean hasLabels();

  /** Returns the layout of a table or array. */
  Optional<Columns> columns();
}
