package org.fenchel.gpu.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.Reflection;

/**
 * Launches one solve's kernels of one precision.
 *
 * <p>Arguments are given in the order of the kernel's fields. An array becomes its address, an
 * integer or a boolean an {@code Index}, and a list, or a record that the kernels have a struct
 * for, several fields.
 */
final class Launcher {
  static final int WARP = 32;

  /** Enough to keep a multiprocessor full for several rounds; kernels stride over the rest. */
  private static final int BLOCKS_PER_MULTIPROCESSOR = 32;

  private static final int MAX_REDUCTION_BLOCKS = 1024;
  private static final int TERMS_PER_THREAD = 8;

  private final Pool pool;
  private final Tables tables;
  private final String suffix;
  private final DeviceScratch partials;
  private final DeviceScratch results;
  private final DeviceScratch coefficients;
  private final long[] words = new long[32];
  private int wordCount;
  private boolean launched;

  Launcher(Pool pool, Tables tables, Precision precision) {
    this.pool = pool;
    this.tables = tables;
    suffix = "_" + precision;
    partials = new DeviceScratch(pool);
    results = new DeviceScratch(pool);
    coefficients = new DeviceScratch(pool);
  }

  Pool pool() {
    return pool;
  }

  Tables tables() {
    return tables;
  }

  /** Returns whether any kernel has been launched. */
  boolean hasLaunched() {
    return launched;
  }

  /** Returns room for this many partial sums, until the next call or reduction. */
  long partials(long count) {
    return partials.reserve(count);
  }

  /** Returns the address of a copy of the first values, valid until the next call. */
  long coefficients(double[] values, int count) {
    return coefficients.upload(values, count);
  }

  /** Runs a kernel whose first field is its number of elements, with a thread for each. */
  void elements(String kernel, int count, Object... arguments) {
    threads(kernel, count, count, Arrays.asList(arguments));
  }

  /** Runs a kernel that has work for this many threads. */
  void threads(String kernel, long count, Object... arguments) {
    blocks(kernel, ceilDiv(count, Gpu.THREADS), arguments);
  }

  /** Runs a kernel that has work for this many blocks. */
  void blocks(String kernel, long count, Object... arguments) {
    if (count > 0) {
      int most = pool.gpu().multiprocessors() * BLOCKS_PER_MULTIPROCESSOR;
      launch(kernel + suffix, (int) Math.min(count, most), arguments);
    }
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
        (int) Math.min(ceilDiv(terms, Gpu.THREADS * TERMS_PER_THREAD), MAX_REDUCTION_BLOCKS);
    long address = partials((long) blocks * values.length);
    launch(kernel + suffix, blocks, address, Arrays.asList(arguments));
    if (blocks > 1) {
      long joined = results.reserve(values.length);
      launch("FinishReduction_f64", values.length, address, blocks, sums, joined);
      address = joined;
    }
    pool.gpu().download(address, values, 0, (long) values.length * Double.BYTES);
    return values;
  }

  private void launch(String entry, int blocks, Object... arguments) {
    wordCount = 0;
    pack(Arrays.asList(arguments));
    launched = true;
    pool.gpu().launch(entry, blocks, Arrays.copyOf(words, wordCount));
  }

  private void pack(Object argument) {
    if (argument instanceof List<?> fields) {
      fields.forEach(this::pack);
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
      return DeviceStorage.address(array.storage(), array.offset(), pool.gpu());
    } else if (argument instanceof Indices indices) {
      return DeviceStorage.address(indices.storage(), indices.offset(), pool.gpu());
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
