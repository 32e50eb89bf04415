package org.fenchel.cli.internal.backends;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.EngineOptions;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.Writes;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.machine.BackendStatus;
import org.fenchel.machine.Backends;
import org.fenchel.machine.CheckReport;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code fenchel backends}. */
@Command(
    name = "backends",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "List, check or tune the back ends of this machine.",
    footer = "%nExample:%n  fenchel backends --check")
public final class BackendsCommand implements Action {
  private static final int FAILURES_SHOWN = 10;

  @Option(
      names = "--check",
      order = 1,
      description =
          "Run every kernel against the reference. Exits 1 if one differs. --backend narrows it to one.")
  private boolean check;

  @Option(
      names = "--tune",
      order = 2,
      description =
          "Time the back ends, and store the result for auto to route by. It takes about a minute.")
  private boolean tune;

  @Option(
      names = "--verify",
      paramLabel = "REPORT",
      order = 3,
      description =
          "Check a GPU, run large generated jobs on it and on the CPU, and write their agreement and times. Exits 2 without a GPU.")
  @Writes
  private @Nullable Path verification;

  @Option(
      names = "--small",
      order = 4,
      description = "With --verify: tiny jobs, whose times mean little.")
  private boolean small;

  @Mixin private EngineOptions engine = new EngineOptions();

  @Override
  public int run(Console console) throws IOException {
    Options options = engine.options();
    if (verification != null) {
      return verify(verification, options, console);
    }
    if (small) {
      throw new IllegalArgumentException("--small needs --verify.");
    }
    Report report = new Report();
    List<Map<String, Object>> entries = new ArrayList<>();
    boolean passed = true;
    for (BackendStatus status : Backends.list()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("name", status.backend().toString());
      entry.put("available", status.available());
      entry.put("detail", status.detail());
      entries.add(entry);
      report.line(
          String.format(
              Locale.ROOT,
              "%-10s %-12s %s",
              status.backend(),
              status.available() ? "available" : "unavailable",
              status.detail()));
      boolean chosen =
          options.backend() == Backend.AUTO
              ? status.available()
              : options.backend() == status.backend();
      if (check && chosen) {
        passed &= add(Backends.check(options.backend(status.backend())), entry, report);
      }
    }
    if (tune) {
      Backends.tune(options, line -> showProgress(line, console));
    }
    List<String> routing = Backends.routing();
    routing.forEach(report::line);
    TypicalJobs.describe(options, report);
    report.field("backends", entries).field("routing", routing).print(console, engine.json());
    return passed ? ExitCode.SUCCESS : ExitCode.FAULT;
  }

  private int verify(Path file, Options options, Console console) throws IOException {
    if (check || tune || options.backend() != Backend.AUTO) {
      throw new IllegalArgumentException("--verify takes no --check, --tune or --backend.");
    }
    Optional<String> obstacle = Router.installed().obstacle(Backend.CUDA);
    if (obstacle.isPresent()) {
      throw new IllegalArgumentException("No GPU can be verified: " + obstacle.get() + ".");
    }
    Outputs.check(List.of(), file, Optional.empty());
    Verification result =
        new Verification(options, new SampleJobs(small), line -> showProgress(line, console));
    Report report = new Report();
    List<String> lines = result.run(report);
    try (Outputs outputs = new Outputs(console)) {
      outputs.create(file).stream()
          .write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
      outputs.commit();
    }
    lines.forEach(report::line);
    report.print(console, engine.json());
    return result.passed() ? ExitCode.SUCCESS : ExitCode.FAULT;
  }

  @Override
  public void checkAsJob() {
    if (tune || verification != null) {
      throw new IllegalArgumentException(
          (tune ? "--tune" : "--verify") + " needs the machine to itself, so it cannot be a job.");
    }
  }

  private static boolean add(CheckReport result, Map<String, Object> entry, Report report) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("passed", result.passed());
    fields.put("comparisons", result.comparisons());
    fields.put("failures", result.failures());
    entry.put("check", fields);
    String indent = " ".repeat(11);
    report.line(
        indent
            + (result.passed()
                ? "check passed: all "
                : "CHECK FAILED: only "
                    + (result.comparisons() - result.failures().size())
                    + " of ")
            + result.comparisons()
            + " cases agree with the reference");
    result.failures().stream()
        .limit(FAILURES_SHOWN)
        .forEach(failure -> report.line(indent + failure));
    return result.passed();
  }

  private void showProgress(String line, Console console) {
    if (!engine.quiet()) {
      console.err().println(line);
    }
  }
}
