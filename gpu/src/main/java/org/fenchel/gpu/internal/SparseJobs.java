package org.fenchel.gpu.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;

/**
 * The blocks' shares of a sparse product, balanced by entries: runs of whole rows, and pieces of
 * long ones.
 *
 * @param table a {@code SparseJob} of {@code sparse.cuh} for each
 * @param pieces how many are pieces, and so leave a partial sum
 */
record SparseJobs(Pool.Block table, int count, int pieces) {
  private static final int ENTRIES = 2048;
  private static final int FIELDS = 8;

  /** The rows of a job share its threads, so this bounds the entries that one thread takes. */
  private static final int LONGEST_TIMES_ROWS = 8192;

  static SparseJobs plan(int[] starts, Pool pool) {
    IntStream.Builder fields = IntStream.builder();
    int pieces = 0;
    for (int row = 0; row < starts.length - 1; ) {
      int end = endOfRun(starts, row);
      int parts = (int) Math.max(1, Launcher.ceilDiv(starts[end] - starts[row], ENTRIES));
      for (int piece = 0; piece < parts; piece++) {
        int first = starts[row] + piece * ENTRIES;
        int last = first + Math.min(ENTRIES, starts[end] - first);
        IntStream.of(row, end - row, first, last, piece, parts, pieces, 0).forEach(fields);
      }
      pieces += parts > 1 ? parts : 0;
      row = end;
    }
    int[] all = fields.build().toArray();
    Pool.Block table = pool.take((long) all.length * Integer.BYTES);
    pool.stream().upload(all, 0, table.address(), all.length);
    return new SparseJobs(table, all.length / FIELDS, pieces);
  }

  private static int endOfRun(int[] starts, int first) {
    int end = first + 1;
    long longest = (long) starts[end] - starts[first];
    for (; end < starts.length - 1 && end - first < WorkStream.THREADS; end++) {
      longest = Math.max(longest, starts[end + 1] - starts[end]);
      if (starts[end + 1] - starts[first] > ENTRIES
          || longest * (end + 1 - first) > LONGEST_TIMES_ROWS) {
        break;
      }
    }
    return end;
  }

  /** Launches a kernel whose first field is the {@code SparseProduct} of these factors. */
  static void launch(Launcher launcher, String kernel, Csr a, Dense b, int width, Object... rest) {
    SparseJobs jobs = DeviceStorage.jobs(a.rowStarts());
    long partials = launcher.partials((long) jobs.pieces * width);
    launcher.blocks(
        kernel, jobs.count, a, jobs.table.address(), jobs.count, partials, b, width, List.of(rest));
  }
}
