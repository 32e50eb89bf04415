package org.fenchel.cli.internal;

import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs kernels. */
public final class EngineOptions {
  @Option(
      names = "--backend",
      paramLabel = "NAME",
      order = 50,
      description = "auto (default), reference, simd, blas or cuda.")
  private Backend backend = Backend.AUTO;

  @Option(names = "--threads", paramLabel = "N", order = 51, description = "Default: all cores.")
  private @Nullable Integer threads;

  @Option(
      names = "--precision",
      paramLabel = "f32|f64",
      order = 52,
      description = "Default: f32 for images and kernel rows where it is enough, else f64.")
  private @Nullable Precision precision;

  @Option(
      names = "--device",
      paramLabel = "N",
      order = 53,
      description = "The GPU to use, from 0. Default: the one with the most free memory.")
  private @Nullable Integer device;

  @Option(names = "--cublas", order = 54, description = "Use cuBLAS for dense products on the GPU.")
  private boolean cublas;

  @Option(names = "--json", order = 70, description = "Print one JSON object and nothing else.")
  private boolean json;

  @Option(names = "--quiet", order = 71, description = "Show no progress bar.")
  private boolean quiet;

  @Option(names = "--help", usageHelp = true, order = 72, description = "Show this help.")
  boolean help;

  public Options options() {
    Options options = Options.defaults().backend(backend).cublas(cublas);
    options = device == null ? options : options.device(device);
    options = threads == null ? options : options.threads(threads);
    return precision == null ? options : options.precision(precision);
  }

  /** Warns if {@code blas} or {@code cuda} was asked for, and a prediction ran elsewhere. */
  public void warnIfUnused(Backend ranOn, Console console) {
    if ((backend == Backend.BLAS || backend == Backend.CUDA) && ranOn != backend) {
      console.warn(
          List.of("This prediction cannot use " + backend + ", so it ran on " + ranOn + "."));
    }
  }

  public boolean json() {
    return json;
  }

  public boolean quiet() {
    return quiet;
  }
}
