package org.fenchel.cli.internal.backends;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.KernelLaunch;

/** The launches of one job, added up by kernel. */
final class KernelProfile implements Consumer<KernelLaunch> {
  /** Kernels with less of the time than this are left out. */
  private static final double LEAST_SHARE = 0.01;

  private final DeviceProperties gpu;
  private final Map<String, Total> totals = new HashMap<>();

  private static final class Total {
    long launches;
    double seconds;
    double flops;
    double bytes;
    double leastSeconds;
  }

  /**
   * One kernel's part in the job.
   *
   * @param shareOfPeak its time at the GPU's peak rate of arithmetic or of memory, whichever is
   *     longer, over the time that it took
   */
  record Row(
      String kernel,
      long launches,
      double seconds,
      double flopsPerSecond,
      double bytesPerSecond,
      double shareOfPeak) {}

  KernelProfile(DeviceProperties gpu) {
    this.gpu = gpu;
  }

  @Override
  public synchronized void accept(KernelLaunch launch) {
    Total total =
        totals.computeIfAbsent(launch.kernel() + " " + launch.precision(), name -> new Total());
    total.launches++;
    total.seconds += launch.seconds();
    total.flops += launch.flops();
    total.bytes += launch.bytes();
    total.leastSeconds += launch.leastSeconds(gpu);
  }

  /** Returns the kernels that matter, the slowest first. */
  synchronized List<Row> rows() {
    double all = totals.values().stream().mapToDouble(total -> total.seconds).sum();
    List<Row> rows = new ArrayList<>();
    totals.forEach(
        (name, total) -> {
          double seconds = total.seconds;
          if (seconds > LEAST_SHARE * all) {
            rows.add(
                new Row(
                    name,
                    total.launches,
                    seconds,
                    total.flops / seconds,
                    total.bytes / seconds,
                    total.leastSeconds / seconds));
          }
        });
    rows.sort(Comparator.comparingDouble(Row::seconds).reversed());
    return rows;
  }
}
