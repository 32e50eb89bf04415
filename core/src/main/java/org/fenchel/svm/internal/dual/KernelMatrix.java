package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.DualRounds;
import org.fenchel.kernel.internal.gram.Gram;
import org.jspecify.annotations.Nullable;

/**
 * The kernel matrix of all training points, computed on demand within a memory budget.
 *
 * <p>A row is split by the class of its columns, so that the problems of different pairs of classes
 * share the pieces that they have in common. Only the two classes in use are laid out as columns.
 */
public final class KernelMatrix {
  /** Below this cost of a kernel value, computing a row again is faster than storing it. */
  private static final double CHEAP = 40;

  /** Below this cost, a row is stored only if it is likely to be needed again. */
  private static final double MODEST = 250;

  /** A kernel's formula costs about as much as so many multiply-adds. */
  private static final double FORMULA = 24;

  private final Classes classes;
  private final KernelValues values;
  private final int blockSize;
  private final CachePlan plan;

  /** The columns of the positive class and of the negative one, and which classes those are. */
  private final Gram[] sides = new Gram[2];

  private final int[] sideClasses = {-1, -1};
  private final Indices allPoints;
  private final Gram square;
  private final Gram selection;
  private final Indices selectedPoints;
  private final Dense block;
  private final @Nullable ResidentRounds resident;
  private final RowCache cache;
  private final CachedBlock known;
  private final int[] lacking;
  private final Indices blockPoints;
  private final Indices rowPoints;
  private final List<Dense> readyRows = new ArrayList<>();
  private final KernelTerms ready;
  private final KernelTerms stored;
  private final KernelTerms uncached;

  /** The multiply-adds done of late, and the time that they took. */
  private double recentWork;

  private double recentSeconds;

  public KernelMatrix(
      KernelValues values, Classes classes, CachePlan plan, int threads, Workspace workspace) {
    this.classes = classes;
    this.values = values;
    this.plan = plan;
    int points = classes.rows().length;
    Precision precision = values.precision();
    int affordable = (int) Math.sqrt((double) plan.laneBytes() / 2 / precision.bytes());
    // Regression has two variables to a point.
    int variables = classes.count() == 1 ? 2 * points : classes.largestPair();
    blockSize = Math.max(4, Math.min(usefulSetSize(values, variables), affordable));
    block = workspace.zeros(Shape.of(blockSize * blockSize), precision);
    long left = Math.max(0, plan.laneBytes() - block.size() * precision.bytes());
    // Cheap rows are computed faster than a GPU could read them.
    double rows = values.entryCost() < CHEAP ? 0 : (double) variables * classes.largestPair();
    int cached = (int) Math.min(Shape.MAX_SIZE, Math.min(rows, (double) left / precision.bytes()));
    resident =
        workspace.isOnHost()
            ? null
            : values
                .newGram(workspace)
                .rounds(
                    new DualRounds.Limits(
                        variables, block.reshape(Shape.of(blockSize, blockSize)), cached),
                    workspace)
                .map(ResidentRounds::new)
                .orElse(null);
    left -= resident != null ? (long) cached * precision.bytes() : 0;
    cache =
        new RowCache(left, points / classes.count(), (long) points * points, precision, workspace);
    known = new CachedBlock((point, ofClass) -> cache.get(key(point, ofClass)), blockSize, threads);
    lacking = new int[blockSize];
    selectedPoints = workspace.indices(variables);
    selection = values.newGram(workspace);
    blockPoints = workspace.indices(blockSize);
    rowPoints = workspace.indices(blockSize);
    allPoints = workspace.place(Ranges.of(0, points));
    ready = new KernelTerms(blockSize);
    stored = new KernelTerms(blockSize);
    uncached = new KernelTerms(blockSize);
    square = values.newGram(workspace);
    Arrays.setAll(sides, side -> values.newGram(workspace));
  }

  /** Returns the rounds that the device can take by itself. */
  Optional<ResidentRounds> residentRounds() {
    return Optional.ofNullable(resident);
  }

  /** Marks the start of a block of pairs. */
  public void beginBlock() {
    if (plan.isIndependent()) {
      cache.clear();
    }
  }

  /** Returns the most points that {@link #block} and {@link #addRows} take. */
  int blockSize() {
    return blockSize;
  }

  /** Returns the size of the working set for a problem. */
  int setSizeFor(int variables) {
    return Math.min(blockSize, usefulSetSize(values, variables));
  }

  static int usefulSetSize(KernelValues values, int variables) {
    return values.isStored() && variables <= WorkingSet.LARGEST
        ? variables
        : WorkingSet.capacityFor(variables);
  }

  /** Shorter rows are not cached, so they save nothing while all dear rows are. */
  boolean gainsFromShrinking() {
    return !isExpensive() || cache.hasOverflowed();
  }

  /** Returns the multiply-adds of adding so many rows to the sums of so many columns. */
  double work(double rows, double columns) {
    boolean linear = values.entryCost() == 0 && !values.isStored();
    return linear ? FORMULA * (rows + columns) : rows * columns * (values.entryCost() + FORMULA);
  }

  /** Forecasts the time of such a product from the recent ones. */
  double seconds(double rows, double columns) {
    return recentWork == 0 ? 0 : work(rows, columns) * recentSeconds / recentWork;
  }

  /** Works on rows a panel at a time, and notes the pace. The deadline may abandon it. */
  private void inPanels(int rows, int columns, LongProducts.Task task) {
    long begun = System.nanoTime();
    LongProducts.forEach(rows, work(rows, columns) / rows, task);
    notePace(rows, columns, begun);
  }

  /** Notes that a product has taken from this {@link System#nanoTime} until now. */
  void notePace(int rows, int columns, long begun) {
    double kept = LongProducts.WORK / (LongProducts.WORK + work(rows, columns));
    recentWork = kept * recentWork + work(rows, columns);
    recentSeconds = kept * recentSeconds + (System.nanoTime() - begun) / 1e9;
  }

  private void multiply(Gram gram, KernelTerms terms, Dense sums) {
    if (terms.count() == 0) {
      return;
    }
    Indices rows = rowPoints.write(terms.points(), terms.count());
    Dense row = sums.reshape(Shape.of(1, sums.length()));
    double[] all = terms.coefficients();
    inPanels(
        terms.count(),
        sums.length(),
        (from, to) ->
            gram.multiply(
                rows.slice(from, to), from == 0 ? all : Arrays.copyOfRange(all, from, to), row));
  }

  /** Chooses the columns of {@link #addToSelection}. */
  void select(int[] points) {
    selection.selectColumns(selectedPoints.write(points, points.length));
  }

  /** Adds {@code Σ coefficient·K(point, ·)} over the terms to the sums of the selected points. */
  void addToSelection(KernelTerms terms, Dense sums) {
    multiply(selection, terms, sums);
  }

  /** Returns whether a kernel value costs far more to compute than to store. */
  boolean isExpensive() {
    return isExpensive(values);
  }

  static boolean isExpensive(KernelValues values) {
    return values.entryCost() >= MODEST;
  }

  /** Returns, on the host, the kernel among some points. The next call overwrites it. */
  Dense block(ClassPair pair, int[] chosen, int count) {
    Dense out = block.view(0, Shape.of(count, count));
    if (isExpensive() && block.device() == Device.HOST) {
      computeBlock(lacking, known.find(pair, chosen, count, lacking));
      known.complete(out);
    } else {
      computeBlock(chosen, count);
    }
    return out.toHost();
  }

  private void computeBlock(int[] chosen, int count) {
    if (count > 0) {
      Indices indices = blockPoints.write(chosen, count);
      square.selectColumns(indices);
      square.compute(indices, block.view(0, Shape.of(count, count)));
    }
  }

  /** Adds {@code Σ coefficient·K(point, ·)} over the terms to the sums of one class's points. */
  void addRows(KernelTerms terms, ClassPair pair, boolean positive, Dense sums) {
    int columnClass = positive ? pair.positive() : pair.negative();
    int length = classes.size(columnClass);
    readyRows.clear();
    ready.clear();
    stored.clear();
    uncached.clear();
    for (int t = 0; t < terms.count(); t++) {
      Dense row = cache.get(key(terms.points()[t], columnClass));
      if (row != null) {
        readyRows.add(row);
        ready.add(terms, t);
      } else {
        boolean keep = isExpensive() || (values.entryCost() >= CHEAP && terms.isLikelyToRecur(t));
        (keep && cache.canHold(length) ? stored : uncached).add(terms, t);
      }
    }
    // Cached rows go first, because storing new ones may overwrite them.
    Products.accumulate(readyRows, ready.coefficients(), sums);
    if (stored.count() + uncached.count() > 0) {
      Gram gram = columns(positive ? 0 : 1, columnClass);
      computeAndStore(gram, columnClass, sums);
      multiply(gram, uncached, sums);
    }
  }

  private Gram columns(int side, int ofClass) {
    if (sideClasses[side] != ofClass) {
      int start = classes.start(ofClass);
      sides[side].selectColumns(allPoints.slice(start, start + classes.size(ofClass)));
      sideClasses[side] = ofClass;
    }
    return sides[side];
  }

  private void computeAndStore(Gram gram, int columnClass, Dense sums) {
    for (int done = 0; done < stored.count(); done += ready.count()) {
      Dense batch = cache.reserve(stored.count() - done, sums.length());
      readyRows.clear();
      ready.clear();
      int count = 0;
      for (int t = done; t < done + batch.rows(); t++) {
        Dense row = plan.sharedRow(key(stored.points()[t], columnClass));
        readyRows.add(row != null ? row : batch.slice(count, count + 1));
        ready.add(stored, t);
        if (row == null) {
          lacking[count++] = stored.points()[t];
        }
      }
      if (count > 0) {
        Indices rows = rowPoints.write(lacking, count);
        inPanels(
            count,
            sums.length(),
            (from, to) -> gram.compute(rows.slice(from, to), batch.slice(from, to)));
      }
      for (int r = 0; r < ready.count(); r++) {
        int point = ready.points()[r];
        int place = point - classes.start(columnClass);
        cache.put(key(point, columnClass), readyRows.get(r));
        plan.offer(key(point, columnClass), readyRows.get(r), place >= 0 && place < sums.length());
      }
      Products.accumulate(readyRows, ready.coefficients(), sums);
    }
  }

  private long key(int point, int columnClass) {
    return (long) point * classes.count() + columnClass;
  }
}
