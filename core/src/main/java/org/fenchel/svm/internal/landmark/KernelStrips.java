package org.fenchel.svm.internal.landmark;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.kernel.PointBatch;
import org.jspecify.annotations.Nullable;

/**
 * The kernel values between a pair's points and its landmarks, a strip of rows at a time, on the
 * back end. The first strips are kept as far as the memory goes, unless they are cheap to compute.
 */
final class KernelStrips implements AutoCloseable {
  /** A strip of so many values stays in the cache between its products. */
  private static final int HOST_VALUES = 1 << 20;

  private static final int DEVICE_VALUES = 1 << 24;

  /** A row counts as at least so many values, for the numbers that go with it. */
  private static final int MIN_WIDTH = 64;

  /** Below this cost of a kernel value, computing it takes no longer than fresh memory does. */
  private static final double CHEAP = 48;

  private final Landmarks landmarks;
  private final ClassPair pair;
  private final Workspace scope;
  private final PointBatch batch;

  /** All of the pair's points against the landmarks, where a GPU has room to keep them. */
  private final @Nullable Gram resident;

  private final Dense strip;
  private final @Nullable Dense[] kept;
  private final int[] places;
  private final Indices placed;

  /** The slots of a strip's rows. */
  static final class Listed {
    final int[] slots;
    int count;
    private boolean whole;

    Listed(int height) {
      slots = new int[height];
    }
  }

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
    Points placedColumns = landmarks.place(columns, precision, scope);
    batch = PointBatch.asRows(landmarks.space, placedColumns, scope);
    double entries = pair.size() * landmarks.space.describe(pair.size(), precision).entries();
    boolean fits =
        entries < Shape.MAX_SIZE
            && entries * precision.bytes() < (double) scope.kernels().memory().freeBytes() / 8;
    resident =
        !scope.isOnHost() && landmarks.space.usesDotProducts() && fits
            ? placeAll(placedColumns)
            : null;
    int values = scope.isOnHost() ? HOST_VALUES : DEVICE_VALUES;
    int width = Math.max(MIN_WIDTH, Math.max(columns.length, landmarks.space.denseWidth()));
    int height = Math.min(pair.size(), Math.max(1, values / width));
    strip = scope.zeros(Shape.of(height, columns.length), precision);
    places = new int[height];
    placed = scope.indices(height);
    long room =
        landmarks.space.entryCost() < CHEAP
            ? 0
            : bytes / precision.bytes() / Math.max(1, strip.size());
    kept = new Dense[(int) Math.min(room, (pair.size() + height - 1) / height)];
  }

  private Gram placeAll(Points columns) {
    int[] points = new int[pair.size()];
    Arrays.setAll(points, pair::point);
    Gram gram =
        landmarks.space.gram(landmarks.place(points, columns.precision(), scope), columns, scope);
    gram.selectColumns(scope.place(Ranges.of(0, columns.count())));
    return gram;
  }

  /** Returns the number of rows in a whole strip. */
  int height() {
    return strip.rows();
  }

  /** Returns whether all strips are kept. */
  boolean keepsAll() {
    return (long) kept.length * height() >= pair.size();
  }

  /**
   * Lists the slots of the next strip, and returns the slot after them. A strip that is kept comes
   * whole, unless few of its rows are wanted.
   */
  int list(int first, IntPredicate wanted, Listed out) {
    int index = first / height();
    boolean inKept = index < kept.length;
    int end = inKept ? Math.min(pair.size(), first + height()) : pair.size();
    int next = first;
    for (out.count = 0; next < end && out.count < height(); next++) {
      out.slots[out.count] = next;
      out.count += wanted.test(next) ? 1 : 0;
    }
    out.whole = inKept && (kept[index] == null || 3 * out.count > end - first);
    if (out.whole) {
      out.count = end - first;
      Arrays.setAll(out.slots, k -> first + k);
    }
    return next;
  }

  /** Returns the rows of a strip. The next call may overwrite them. */
  Dense rows(Listed listed) {
    if (!listed.whole) {
      return rows(listed.slots, 0, listed.count);
    }
    int index = listed.slots[0] / height();
    Dense found = kept[index];
    if (found == null) {
      found =
          compute(
              listed.slots,
              0,
              listed.count,
              scope.zeros(Shape.of(listed.count, strip.columns()), strip.precision()));
      kept[index] = found;
    }
    return found;
  }

  /** Returns the rows of up to a strip of ascending slots. The next call overwrites them. */
  Dense rows(int[] slots, int from, int count) {
    int done = 0;
    while (done < count) {
      int index = slots[from + done] / height();
      Dense source = index < kept.length ? kept[index] : null;
      if (source == null) {
        compute(slots, from + done, count - done, strip.slice(done, count));
        break;
      }
      int run = 0;
      for (; done + run < count && slots[from + done + run] / height() == index; run++) {
        places[run] = slots[from + done + run] % height();
      }
      scope
          .kernels()
          .grams(strip.precision())
          .gatherRows(source, placed.write(places, run), strip.slice(done, done + run));
      done += run;
    }
    return strip.slice(0, count);
  }

  private Dense compute(int[] slots, int from, int count, Dense out) {
    if (resident != null) {
      resident.compute(placed.write(Arrays.copyOfRange(slots, from, from + count), count), out);
      return out;
    }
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
