package org.fenchel.cli.internal.backends;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fenchel.cli.internal.Report;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.machine.Backends;
import org.fenchel.machine.CheckReport;
import org.fenchel.solver.Options;

/** Checks a GPU's kernels, and compares the main jobs on it with the same jobs on the CPU. */
final class Verification {
  private static final int FAILURES_SHOWN = 20;
  private static final String JOB = "%-28s %9s %9s %7s %11s  %s";
  private static final String KERNEL = "  %-26s %9s %9s %8s %8s %8s";

  private final Options onGpu;
  private final Options onCpu;
  private final DeviceProperties gpu;
  private final SampleJobs jobs;
  private final Consumer<String> progress;
  private final BackendProvider cuda = Router.installed().provider(Backend.CUDA);
  private final List<String> summary = new ArrayList<>();
  private final List<String> kernels = new ArrayList<>();
  private boolean passed = true;

  private record Timed(SampleJobs.Answer answer, double seconds) {}

  /** Takes the GPU that the options name, or the first. */
  Verification(Options options, SampleJobs jobs, Consumer<String> progress) {
    this.jobs = jobs;
    this.progress = progress;
    gpu =
        cuda.devices().stream()
            .filter(found -> found.index() == options.device().orElse(found.index()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException("--device names none of " + cuda.detail() + "."));
    onGpu = options.backend(Backend.CUDA).device(gpu.index());
    onCpu =
        options.backend(
            Router.installed().obstacle(Backend.SIMD).isEmpty() ? Backend.SIMD : Backend.REFERENCE);
  }

  boolean passed() {
    return passed;
  }

  /** Runs everything, adds its findings to the fields of a report, and returns them as text. */
  List<String> run(Report report) {
    summary.add(cuda.detail());
    summary.add(
        format(
            "Peaks of GPU %d: %d multiprocessors, %.1f TFLOP/s in f32, %.1f in f64, %.0f GB/s",
            gpu.index(),
            gpu.multiprocessors(),
            gpu.flopsF32() / 1e12,
            gpu.flopsF64() / 1e12,
            gpu.bandwidth() / 1e9));
    summary.add(
        format(
            "CPU: %s on %d threads, Java %s", onCpu.backend(), onCpu.threads(), Runtime.version()));
    progress.accept("Checking every kernel against the reference.");
    CheckReport check = Backends.check(onGpu);
    passed = check.passed();
    summary.add(
        format(
            "Kernels: %d of %d cases agree with the reference",
            check.comparisons() - check.failures().size(), check.comparisons()));
    check.failures().stream().limit(FAILURES_SHOWN).forEach(failure -> summary.add("  " + failure));
    summary.add("");
    summary.add(
        format(JOB, "Job", "cuda, s", onCpu.backend() + ", s", "ratio", "difference", "answers"));
    progress.accept(summary.get(summary.size() - 1));
    Router.installed().provider(onCpu.backend()).warmUp();
    List<Map<String, Object>> entries = jobs.all().stream().map(this::compare).toList();
    report
        .field("passed", passed)
        .field("gpu", gpu.name())
        .field("failures", check.failures())
        .field("jobs", entries);
    List<String> lines = new ArrayList<>(summary);
    lines.add("");
    lines.add("A job's time is that of one solve, with its transfers but without starting CUDA.");
    lines.add(
        "Below, each kernel is timed alone in a second solve. Bytes are the least that it must move.");
    lines.addAll(kernels);
    lines.add("");
    lines.add(passed ? "PASSED" : "FAILED");
    return lines;
  }

  private Map<String, Object> compare(SampleJobs.Job job) {
    Map<String, Object> entry = new LinkedHashMap<>(Map.of("job", job.name()));
    try {
      Function<Options, SampleJobs.Answer> run = job.prepare().get();
      // The CPU goes first, since a later job needs its answer even if the GPU fails.
      Timed host = time(run, onCpu);
      Timed device = time(run, onGpu);
      profile(job, run);
      double difference = difference(device.answer().values(), host.answer().values());
      boolean agrees =
          difference <= job.tolerance()
              && device.answer().finished()
              && host.answer().finished()
              && device.answer().backend() == Backend.CUDA;
      passed &= agrees;
      summary.add(
          format(
              JOB,
              job.name(),
              format("%.3f", device.seconds()),
              format("%.3f", host.seconds()),
              format("%.1fx", host.seconds() / device.seconds()),
              format("%.1e", difference),
              agrees ? "agree" : "DO NOT AGREE"));
      entry.put("cuda_seconds", device.seconds());
      entry.put("cpu_seconds", host.seconds());
      entry.put("difference", difference);
      entry.put("agrees", agrees);
    } catch (DeviceException | BackendUnavailableException e) {
      // Too little memory for a job is no fault of the GPU's.
      boolean skipped = e instanceof DeviceException failure && failure.isOutOfMemory();
      passed &= skipped;
      summary.add(
          format(
              "%-28s %s: %s",
              job.name(), skipped ? "skipped" : "FAILED", String.valueOf(e.getMessage())));
      entry.put("error", String.valueOf(e.getMessage()));
    }
    progress.accept(summary.get(summary.size() - 1));
    return entry;
  }

  private static Timed time(Function<Options, SampleJobs.Answer> run, Options options) {
    long start = System.nanoTime();
    SampleJobs.Answer answer = run.apply(options);
    return new Timed(answer, (System.nanoTime() - start) / 1e9);
  }

  private void profile(SampleJobs.Job job, Function<Options, SampleJobs.Answer> run) {
    KernelProfile profile = new KernelProfile(gpu);
    cuda.observe(profile);
    try {
      time(run, onGpu);
    } finally {
      cuda.observe(null);
    }
    kernels.add("");
    kernels.add(job.name());
    kernels.add(format(KERNEL, "kernel", "launches", "ms", "TFLOP/s", "GB/s", "of peak"));
    for (KernelProfile.Row row : profile.rows()) {
      kernels.add(
          format(
              KERNEL,
              row.kernel(),
              row.launches(),
              format("%.1f", 1e3 * row.seconds()),
              row.flopsPerSecond() > 0 ? format("%.1f", row.flopsPerSecond() / 1e12) : "",
              row.bytesPerSecond() > 0 ? format("%.0f", row.bytesPerSecond() / 1e9) : "",
              row.shareOfPeak() > 0 ? format("%.0f%%", 100 * row.shareOfPeak()) : "1 block"));
    }
  }

  private static double difference(double[] ours, double[] theirs) {
    double largest = 0;
    double scale = Double.MIN_NORMAL;
    for (int i = 0; i < ours.length; i++) {
      largest = Math.max(largest, Math.abs(ours[i] - theirs[i]));
      scale = Math.max(scale, Math.abs(theirs[i]));
    }
    return largest / scale;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
