package org.fenchel.cli.internal.backends;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fenchel.cli.internal.Report;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.internal.Deconvolution;
import org.fenchel.imaging.internal.TvRestoration;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.routing.Placement;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.fenchel.svm.internal.SvmWorkloads;

/** Where {@code auto} would run a few jobs on this machine, and why. */
final class TypicalJobs {
  private TypicalJobs() {}

  static void describe(Options options, Report report) {
    Map<String, Workload> jobs = new LinkedHashMap<>();
    jobs.put("denoise 256 x 256", denoising(Shape.of(256, 256)));
    jobs.put("denoise 4096 x 4096", denoising(Shape.of(4096, 4096)));
    jobs.put("denoise 512 x 512 x 512", denoising(Shape.of(512, 512, 512)));
    jobs.put("deblur 4096 x 4096", Deconvolution.workload(Shape.of(4096, 4096), 1, Precision.F32));
    jobs.put("svm train 5,000 x 784", SvmWorkloads.training(images(5000), 10));
    jobs.put("svm train 60,000 x 784", SvmWorkloads.training(images(60_000), 10));
    jobs.put("svm predict 200,000 x 784", SvmWorkloads.prediction(images(20_000), 10, 200_000, 1));
    Backend host =
        Router.installed().obstacle(Backend.SIMD).isEmpty() ? Backend.SIMD : Backend.REFERENCE;
    List<Map<String, Object>> entries = new ArrayList<>();
    report.line("").line("Where auto would run some jobs. The times are estimates.");
    jobs.forEach(
        (name, work) -> {
          Placement placement = Router.installed().placement(Requests.of(options), work);
          Backend backend = placement.onGpu() ? Backend.CUDA : host;
          Map<String, Object> entry = new LinkedHashMap<>();
          entry.put("job", name);
          entry.put("backend", backend.toString());
          entry.put("reason", placement.reason());
          entries.add(entry);
          report.line(
              String.format(Locale.ROOT, "  %-26s %-5s %s", name, backend, placement.reason()));
        });
    report.field("typical_jobs", entries);
  }

  private static Workload denoising(Shape shape) {
    return TvRestoration.workload(
        PixelFit.PLAIN,
        shape.size(),
        shape.rank(),
        Precision.F32,
        Precision.F32,
        Denoise.DEFAULT_TOLERANCE);
  }

  private static SvmWorkloads.Points images(int count) {
    return SvmWorkloads.Points.dense(count, 784, Precision.F32);
  }
}
