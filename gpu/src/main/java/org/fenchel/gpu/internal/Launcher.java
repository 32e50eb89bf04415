package org.fenchel.gpu.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.KernelLaunch;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.Reflection;
import org.jspecify.annotations.Nullable;

/**
 * Launches one solve's kernels of one precision.
 *
 * <p>Arguments are given in the order of the kernel's fields. An array becomes its address, an
 * integer or a boolean an {@code Index}, and a list, or a record that the kernels have a struct
 * for, several fields. A {@link Work} among them is no field.
 */
final class Launcher {
  static final int WARP = 32;

  /** Enough to keep a multiprocessor full for several rounds; kernels stride over the rest. */
  private static final int BLOCKS_PER_MULTIPROCESSOR = 32;

  private static final int MAX_REDUCTION_BLOCKS = 1024;
  private static final int TERMS_PER_THREAD = 8;

  /** A thin product is split until it has about this many threads, on any GPU. */
  private static final int BUSY_THREADS = 1 << 17;

  /** A part with fewer terms for each thread would cost more to join than to sum. */
  private static final int FEWEST_TERMS = 32;

  private final Pool pool;
  private final Tables tables;
  private final Precision precision;
  private final Activity activity;
  private final DeviceScratch partials;
  private final DeviceScratch results;
  private final DeviceScratch coefficients;
  private final long[] words = new long[WorkStream.MOST_WORDS];
  private int wordCount;
  private double argumentBytes;
  private @Nullable Work work;

  /**
   * The least that a launch must compute and move, for reports. Without it, a launch counts as
   * moving each of its arrays once.
   */
  record Work(double flops, double bytes) {}

  /** What all launchers of a solve report to. */
  static final class Activity {
    final @Nullable Consumer<KernelLaunch> observer;
    volatile boolean launched;

    Activity(@Nullable Consumer<KernelLaunch> observer) {
      this.observer = observer;
    }
  }

  Launcher(Pool pool, Tables tables, Precision precision, Activity activity) {
    this.pool = pool;
    this.tables = tables;
    this.precision = precision;
    this.activity = activity;
    partials = new DeviceScratch(pool);
    results = new DeviceScratch(pool);
    coefficients = new DeviceScratch(pool);
  }

  Precision precision() {
    return precision;
  }

  Pool pool() {
    return pool;
  }

  Tables tables() {
    return tables;
  }

  /** Returns room for this many partial sums, until the next call or reduction. */
  long partials(long count) {
    return partials.reserve(count);
  }

  /** Returns the address of a copy of the first values, valid until the next call. */
  long coefficients(double[] values, int count) {
    return coefficients.upload(values, count);
  }

  /**
   * Coefficients on the device in this precision. They are multiples of a unit, which keeps them
   * within the range of {@code f32}.
   */
  record Coefficients(long address, double unit) {
    /** Returns a power of two that suits coefficients of about some size. */
    static double unitFor(double size) {
      return size > 0 && Double.isFinite(size) ? Math.scalb(1.0, Math.getExponent(size)) : 1;
    }
  }

  /** Returns a copy of the first values in this precision, valid until the next call. */
  Coefficients rounded(double[] values, int count) {
    if (precision == Precision.F64) {
      return new Coefficients(coefficients(values, count), 1);
    }
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    double unit = Coefficients.unitFor(largest);
    float[] rounded = new float[count];
    for (int i = 0; i < count; i++) {
      rounded[i] = (float) (values[i] / unit);
    }
    return new Coefficients(coefficients.upload(rounded, count), unit);
  }

  /** Returns into how many parts to split sums of so many terms, on which so many threads work. */
  static int partsFor(long threads, int terms) {
    return (int) Math.max(1, Math.min(BUSY_THREADS / threads, terms / FEWEST_TERMS));
  }

  /** Returns the size of a team for a sum of this many terms: a power of two, up to a warp. */
  static int lanesFor(int terms) {
    return Math.min(WARP, Integer.highestOneBit(Math.max(1, terms)));
  }

  /** Sets {@code y = α·Σₚ partials[p] + β·y}. */
  void join(long sums, int parts, double alpha, double beta, Dense y) {
    int n = y.length();
    int lanes = lanesFor(parts / 16);
    Work moved = new Work(0, (double) n * (parts * Double.BYTES + y.precision().bytes()));
    long blocks = ceilDiv((long) n * lanes, WorkStream.THREADS);
    launch("FinishGemv", y.precision(), blocks, sums, parts, lanes, n, alpha, beta, y, moved);
  }

  /** Runs a kernel whose first field is its number of elements, with a thread for each. */
  void elements(String kernel, int count, Object... arguments) {
    threads(kernel, count, count, Arrays.asList(arguments));
  }

  /** Runs a kernel that has work for this many threads. */
  void threads(String kernel, long count, Object... arguments) {
    blocks(kernel, ceilDiv(count, WorkStream.THREADS), arguments);
  }

  /** Runs a kernel that has work for this many blocks. */
  void blocks(String kernel, long count, Object... arguments) {
    launch(kernel, precision, count, arguments);
  }

  /**
   * Runs a kernel whose first field takes partial results, and returns its sums and then its
   * maxima. The grid depends on the number of terms alone, so every GPU adds in the same order.
   */
  double[] reduce(String kernel, int terms, int sums, int maxima, Object... arguments) {
    double[] values = new double[sums + maxima];
    if (terms == 0) {
      return values;
    }
    int blocks =
        (int) Math.min(ceilDiv(terms, WorkStream.THREADS * TERMS_PER_THREAD), MAX_REDUCTION_BLOCKS);
    long address = partials((long) blocks * values.length);
    start(kernel, precision, blocks, address, Arrays.asList(arguments));
    if (blocks > 1) {
      long joined = results.reserve(values.length);
      start("FinishReduction", Precision.F64, values.length, address, blocks, sums, joined);
      address = joined;
    }
    pool.stream().download(address, values, 0, values.length);
    return values;
  }

  private void launch(String kernel, Precision own, long count, Object... arguments) {
    if (count > 0) {
      int most = pool.gpu().properties().multiprocessors() * BLOCKS_PER_MULTIPROCESSOR;
      start(kernel, own, (int) Math.min(count, most), arguments);
    }
  }

  private void start(String kernel, Precision own, int blocks, Object... arguments) {
    wordCount = 0;
    argumentBytes = 0;
    work = null;
    pack(Arrays.asList(arguments));
    activity.launched = true;
    String entry = kernel + "_" + own;
    Consumer<KernelLaunch> observer = activity.observer;
    if (observer == null) {
      pool.stream().launch(entry, blocks, words, wordCount);
      return;
    }
    Work done = work != null ? work : new Work(0, argumentBytes);
    // A kernel is timed with the device to itself.
    synchronized (observer) {
      double seconds = pool.stream().time(entry, blocks, words, wordCount);
      observer.accept(new KernelLaunch(kernel, own, blocks, done.flops(), done.bytes(), seconds));
    }
  }

  private void pack(Object argument) {
    if (argument instanceof List<?> fields) {
      fields.forEach(this::pack);
    } else if (argument instanceof Work given) {
      work = given;
    } else if (argument instanceof Csr matrix) {
      pack(List.of(matrix.rowStarts(), matrix.columnIndices(), matrix.values()));
    } else if (argument instanceof KernelFormula formula) {
      pack(List.of(code(formula.kind()), formula.gamma(), formula.coef0(), formula.degree()));
    } else if (argument instanceof PixelFit fit) {
      pack(List.of(code(fit.loss()), fit.weight(), fit.low(), fit.high()));
    } else if (argument instanceof Reflection pass) {
      pack(List.of(pass.relaxation(), pass.gamma(), pass.advances(), pass.scale(), pass.adds()));
    } else {
      words[wordCount++] = word(argument);
    }
  }

  private long word(Object argument) {
    if (argument instanceof Dense array) {
      argumentBytes += (double) array.length() * array.precision().bytes();
      return DeviceStorage.address(array.storage(), array.offset(), pool.gpu());
    } else if (argument instanceof Indices indices) {
      argumentBytes += (double) indices.length() * Integer.BYTES;
      return DeviceStorage.address(indices.storage(), indices.offset(), pool.gpu());
    } else if (argument instanceof Tables.Table table) {
      argumentBytes += (double) table.bytes();
      return table.address();
    } else if (argument instanceof Divisor divisor) {
      return divisor.word();
    } else if (argument instanceof Double value) {
      return Double.doubleToRawLongBits(value);
    } else if (argument instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return argument instanceof Integer count ? count.longValue() : (Long) argument;
  }

  /** Returns the value of {@code Formula::Kind}. */
  private static int code(KernelFormula.Kind kind) {
    return switch (kind) {
      case LINEAR -> 0;
      case POLYNOMIAL -> 1;
      case RBF -> 2;
      case SIGMOID -> 3;
    };
  }

  /** Returns the value of the kernels' {@code PixelLoss}. */
  private static int code(PixelLoss loss) {
    return switch (loss) {
      case NONE -> 0;
      case SQUARED -> 1;
      case ABSOLUTE -> 2;
      case POISSON -> 3;
      case EXACT -> 4;
    };
  }

  static long ceilDiv(long a, int b) {
    return (a + b - 1) / b;
  }

  /** Returns how many square tiles of this size cover a matrix. */
  static long tiles(int rows, int columns, int size) {
    return ceilDiv(rows, size) * ceilDiv(columns, size);
  }
}
