package org.fenchel.cli.internal;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * The heap that a command needs, judged by the size of its problem. A batch admits jobs by it, and
 * a command that runs out of memory quotes it.
 *
 * @param numbers how many numbers its first input holds
 * @param problemBytes what the problem takes, or 0 if that is not known
 * @param fixedBytes what the command takes whatever its input
 */
public record MemoryEstimate(long numbers, long problemBytes, long fixedBytes) {
  /** Buffers, tables and reports. */
  private static final long OVERHEAD = 2 << 20;

  private static final long CANVAS = 32 << 20;

  /** The numbers in one batch of points. */
  private static final long BATCH = 1 << 21;

  static MemoryEstimate of(CommandSpec command, Action action) {
    OptionSpec plot = command.findOption("--plot");
    long fixed = OVERHEAD + (plot == null || FileArgument.typed(plot) == null ? 0 : CANVAS);
    List<PositionalParamSpec> files = command.positionalParameters();
    InputEstimate size =
        !files.isEmpty() && files.get(0).<Object>getValue() instanceof Path input
            ? InputEstimate.of(input)
            : InputEstimate.UNKNOWN;
    return new MemoryEstimate(size.numbers(), size.numbers() == 0 ? 0 : action.memory(size), fixed);
  }

  /** Returns the bytes for data that is taken in batches. Only LIBSVM text is never held whole. */
  public static long ofBatches(InputEstimate data) {
    return 40 * Math.min(data.numbers(), BATCH) + (data.isLibsvm() ? 0 : 16 * data.numbers());
  }

  /** Returns the bytes for a model and the data that it is applied to. */
  public static long ofPrediction(InputEstimate data, Path model) {
    return ofBatches(data) + 48 * InputEstimate.of(model).numbers();
  }

  public long bytes() {
    return problemBytes + fixedBytes;
  }
}
