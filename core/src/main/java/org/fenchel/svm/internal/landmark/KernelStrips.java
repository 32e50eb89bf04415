package org.fenchel.svm.internal.landmark;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.kernel.PointBatch;
import org.jspecify.annotations.Nullable;

/**
 * The kernel values between a pair's points and its landmarks, a strip of rows at a time, on the
 * back end. The first strips are kept as far as the memory goes, unless they are cheap to compute.
 */
final class KernelStrips implements AutoCloseable {
  /** A strip of so many values stays in the cache between its products. */
  private static final int HOST_VALUES = Integer.getInteger("strip", 1 << 20);

  private static final int DEVICE_VALUES = 1 << 24;

  /** A row counts as at least so many values, for the numbers that go with it. */
  private static final int MIN_WIDTH = 64;

  /** Below this cost of a kernel value, computing it takes no longer than fresh memory does. */
  private static final double CHEAP = 48;

  private final Landmarks landmarks;
  private final ClassPair pair;
  private final Workspace scope;
  private final PointBatch batch;
  private final Dense strip;
  private final @Nullable Dense[] kept;

  KernelStrips(
      Landmarks landmarks,
      ClassPair pair,
      int[] columns,
      Precision precision,
      long bytes,
      Workspace workspace) {
    this.landmarks = landmarks;
    this.pair = pair;
    scope = workspace.scope();
    batch = PointBatch.asRows(landmarks.space, landmarks.place(columns, precision, scope), scope);
    int values = scope.kernels().memory().device() == Device.HOST ? HOST_VALUES : DEVICE_VALUES;
    int width = Math.max(MIN_WIDTH, Math.max(columns.length, landmarks.space.denseWidth()));
    int height = Math.min(pair.size(), Math.max(1, values / width));
    strip = scope.zeros(Shape.of(height, columns.length), precision);
    long room =
        landmarks.space.entryCost() < CHEAP
            ? 0
            : bytes / precision.bytes() / Math.max(1, strip.size());
    kept = new Dense[(int) Math.min(room, (pair.size() + height - 1) / height)];
  }

  /** Returns the number of rows in a whole strip. */
  int height() {
    return strip.rows();
  }

  /** Returns whether the strip that begins at a slot is kept, and so comes whole. */
  boolean keeps(int first) {
    return first / height() < kept.length;
  }

  /** Returns a strip that is kept, given all of its slots. */
  Dense kept(int[] slots, int count) {
    Dense found = kept[slots[0] / height()];
    if (found == null) {
      found =
          compute(
              slots, 0, count, scope.zeros(Shape.of(count, strip.columns()), strip.precision()));
      kept[slots[0] / height()] = found;
    }
    return found;
  }

  /** Returns the rows of up to a strip of listed slots. The next call overwrites them. */
  Dense compute(int[] slots, int from, int count) {
    return compute(slots, from, count, strip.slice(0, count));
  }

  private Dense compute(int[] slots, int from, int count, Dense out) {
    int[] rows = new int[count];
    for (int k = 0; k < count; k++) {
      rows[k] = landmarks.classes.rows()[pair.point(slots[from + k])];
    }
    PointBatch.Loaded loaded = batch.load(landmarks.samples, rows);
    loaded.gram().compute(loaded.batch(), out);
    return out;
  }

  @Override
  public void close() {
    batch.close();
    scope.close();
  }
}
