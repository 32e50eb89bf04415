package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.MemoryEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Writes;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Batches;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.io.libsvm.LibsvmRanges;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Scaling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel svm scale}. */
@Command(
    name = "scale",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Scale each feature onto an interval, and print the points as LIBSVM text.",
      "The flags, the output and the range files are svm-scale's."
    },
    footer = "%nExample:%n  fenchel svm scale -l 0 -s digits.range examples/digits.train > scaled")
public final class SvmScaleCommand implements Action {
  private static final int NUMBERS_AT_ONCE = 1 << 20;

  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Option(names = "-l", paramLabel = "LOWER", order = 1, description = "Default: -1.")
  private double lower = -1;

  @Option(names = "-u", paramLabel = "UPPER", order = 2, description = "Default: 1.")
  private double upper = 1;

  @Option(
      names = "-y",
      arity = "2",
      paramLabel = "LOWER UPPER",
      hideParamSyntax = true,
      order = 3,
      description = "Scale the labels too, onto this interval.")
  private List<Double> labelEnds = new ArrayList<>();

  @Option(names = "-s", paramLabel = "FILE", order = 4, description = "Save the ranges.")
  @Writes
  private @Nullable Path save;

  @Option(
      names = "-r",
      paramLabel = "FILE",
      order = 5,
      description = "Use saved ranges, and the intervals saved with them.")
  @Reads
  private @Nullable Path restore;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      order = 6,
      description = "Write the points here, not to standard output. A job of a batch needs it.")
  @Writes
  private @Nullable Path output;

  @Mixin private DataFlags flags = new DataFlags();

  @Option(names = "--threads", paramLabel = "N", order = 51, description = "Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--help", usageHelp = true, order = 72, description = "Show this help.")
  boolean help;

  private Scaling.@Nullable Range labelRange;
  private long entriesRead;
  private long entriesWritten;

  @Override
  public long memory(InputEstimate size) {
    return MemoryEstimate.ofBatches(size);
  }

  @Override
  public int run(Console console) throws IOException {
    Scaling.Range onto = interval("-l and -u", lower, upper);
    int ends = labelEnds.size();
    Scaling.Range labelsOnto =
        ends == 0 ? null : interval("-y", labelEnds.get(ends - 2), labelEnds.get(ends - 1));
    checkFiles();
    Scaling saved = restore == null ? null : LibsvmRanges.read(restore);
    boolean savedLabels = saved != null && saved.labelRange().isPresent();
    boolean scalesLabels = savedLabels || labelsOnto != null;
    DataFile file = flags.describe(data, scalesLabels);
    try (Outputs outputs = new Outputs(console)) {
      Scaling scaling = survey(file, onto, console);
      if (saved != null) {
        warnOfUnseen(scaling, saved, console);
        scaling = saved;
      }
      if (labelsOnto != null && !savedLabels) {
        scaling = scaling.labels(Objects.requireNonNull(labelRange), labelsOnto);
      }
      if (save != null) {
        LibsvmRanges.write(scaling, outputs.create(save).stream());
      }
      if (output != null) {
        Writer text =
            new OutputStreamWriter(outputs.create(output).stream(), StandardCharsets.UTF_8);
        print(file, scaling, text, console);
        text.flush();
      } else if (!print(file, scaling, console.out(), console)) {
        return ExitCode.FAULT;
      }
      outputs.commit();
    } catch (IllegalArgumentException e) {
      throw new InputException(data, Objects.toString(e.getMessage()));
    }
    if (entriesWritten > entriesRead) {
      console.warn(
          List.of(
              "scaling made "
                  + entriesWritten
                  + " nonzeros of "
                  + entriesRead
                  + ". If feature values are non-negative and sparse, use -l 0 rather than the default -l -1."));
    }
    return ExitCode.SUCCESS;
  }

  @Override
  public void checkAsJob() {
    if (output == null) {
      throw new IllegalArgumentException(
          "a job has no standard output, so svm scale needs --out FILE.");
    }
  }

  private static Scaling.Range interval(String flags, double from, double to) {
    if (!(from < to)) {
      throw new IllegalArgumentException(
          flags
              + " must give a lower end below the upper one, not "
              + Numbers.brief(from, 6)
              + " and "
              + Numbers.brief(to, 6)
              + ".");
    }
    return new Scaling.Range(from, to);
  }

  private void checkFiles() throws IOException {
    if (save != null && restore != null) {
      throw new IllegalArgumentException("-r and -s cannot be used together.");
    }
    if (save != null) {
      Outputs.check(flags.inputs(data), save, Optional.empty());
    }
    if (output != null) {
      List<Path> inputs = restore == null ? flags.inputs(data) : flags.inputs(data, restore);
      Outputs.check(inputs, output, Optional.empty());
      if (save != null) {
        Outputs.checkSecond(inputs, output, save, "ranges");
      }
    }
    for (Path input : flags.inputs(data)) {
      if (Files.exists(input) && !Files.isRegularFile(input) && !Files.isDirectory(input)) {
        throw new InputException(input, "scaling reads it twice, so it cannot be a pipe.");
      }
    }
  }

  /** The first pass finds the ranges, and any fault before a line is printed. */
  private Scaling survey(DataFile file, Scaling.Range onto, Console console) throws IOException {
    Scaling scaling = null;
    try (Batches batches = file.open(Options.defaults().threads(threads))) {
      console.warn(batches.warnings());
      if (!batches.hasLabels()) {
        throw new InputException(data, "it has no labels. Name their file with --labels.");
      }
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        console.interruption().checkAbandoned();
        Samples samples = batch.get().samples();
        scaling = scaling == null ? Scaling.fit(samples, onto) : scaling.including(samples);
        entriesRead +=
            samples.sparse().isPresent()
                ? samples.sparse().get().entries()
                : samples.dense().orElseThrow().size();
        for (double label : labelEnds.isEmpty() ? new double[0] : batch.get().labels()) {
          labelRange =
              labelRange == null ? new Scaling.Range(label, label) : labelRange.including(label);
        }
      }
    }
    return Objects.requireNonNull(scaling);
  }

  private void warnOfUnseen(Scaling found, Scaling saved, Console console) {
    Set<Integer> known = saved.ranges().keySet();
    for (Map.Entry<Integer, Scaling.Range> feature : found.ranges().entrySet()) {
      if (!known.contains(feature.getKey())
          && feature.getValue().min() < feature.getValue().max()) {
        console.warn(
            List.of(
                "feature index "
                    + feature.getKey()
                    + " of "
                    + data
                    + " was not seen in the scaling factor file "
                    + restore
                    + ". The feature is scaled to 0."));
      }
    }
  }

  /** Scaling may fill every row, so it takes a few at a time. Returns false if no one reads. */
  private boolean print(DataFile file, Scaling scaling, Writer out, Console console)
      throws IOException {
    int step = Math.max(1, NUMBERS_AT_ONCE / (1 + scaling.ranges().size()));
    try (Batches batches = file.open(Options.defaults().threads(threads))) {
      for (Optional<Dataset> batch = batches.next(); batch.isPresent(); batch = batches.next()) {
        console.interruption().checkAbandoned();
        int count = batch.get().samples().count();
        for (int first = 0; first < count; first += step) {
          Dataset scaled =
              scaling.apply(batch.get().select(Ranges.of(first, Math.min(step, count - first))));
          out.append(lines(scaled, batches, first));
          if (out instanceof PrintWriter printer && printer.checkError()) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private StringBuilder lines(Dataset scaled, Batches batches, int first) {
    StringBuilder text = new StringBuilder();
    double[] labels = scaled.labels();
    RowCursor row = new RowCursor(scaled.samples());
    for (int r = 0; r < labels.length; r++) {
      text.append(
          Double.isNaN(labels[r])
              ? word(batches.classOf(first + r))
              : PrintfNumbers.general(labels[r], 17));
      text.append(' ');
      int length = row.moveTo(r);
      for (int k = 0; k < length; k++) {
        text.append(row.index(k))
            .append(':')
            .append(PrintfNumbers.general(row.value(k), 6))
            .append(' ');
      }
      text.append('\n');
      entriesWritten += length;
    }
    return text;
  }

  /** A table's class may have signs that would end a label in LIBSVM text. */
  private static String word(String name) {
    char[] signs = name.toCharArray();
    for (int i = 0; i < signs.length; i++) {
      boolean ends = " #:,;".indexOf(signs[i]) >= 0 || Character.isISOControl(signs[i]);
      signs[i] = ends ? '_' : signs[i];
    }
    return new String(signs);
  }
}
