package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Failure;
import org.fenchel.cli.internal.Interruption;
import org.fenchel.cli.internal.Invocation;
import org.fenchel.io.internal.Drafts;
import org.jspecify.annotations.Nullable;

/** Runs one job in this JVM: fetches its inputs, runs its command and makes its outputs durable. */
public final class JobRunner {
  private static final String PREFIX = "fenchel: ";

  /** How often a job is begun, if its inputs change every time. */
  private static final int ATTEMPTS = 3;

  private final JobStorage storage;
  private final BooleanSupplier abandoned;
  private final Map<String, WatchedInput> inputs = new LinkedHashMap<>();
  private final Map<String, Path> outputs = new LinkedHashMap<>();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Console console;

  private Optional<Integer> gpu = Optional.empty();
  private @Nullable String changedInput;

  private JobRunner(JobStorage storage, BooleanSupplier abandoned) {
    this.storage = storage;
    this.abandoned = abandoned;
    this.console =
        Console.ofJob(
            out, err, new Interruption(abandoned, () -> anyInput(WatchedInput::wasTouched)));
  }

  /**
   * Runs a job on the calling thread. Whatever goes wrong is in the outcome.
   *
   * @param threads the threads that it may use, unless its words say otherwise
   * @param abandoned once true, the solve stops and writes nothing
   */
  public static JobOutcome run(
      Job job, JobStorage storage, int threads, BooleanSupplier abandoned) {
    return run(
        job,
        storage,
        abandoned,
        new AdmissionControl(threads, 1, Long.MAX_VALUE, List.of()),
        1,
        true);
  }

  /** Begins again if an input changes, since the result would not be that of the bytes hashed. */
  static JobOutcome run(
      Job job,
      JobStorage storage,
      BooleanSupplier abandoned,
      AdmissionControl admission,
      int concurrentJobs,
      boolean alone) {
    for (int attempt = 1; ; attempt++) {
      JobRunner runner = new JobRunner(storage, abandoned);
      Optional<JobOutcome> outcome = runner.attempt(job, admission, concurrentJobs, alone);
      if (outcome.isPresent()) {
        return outcome.get();
      }
      if (attempt == ATTEMPTS) {
        return JobOutcome.failure(
            ExitCode.BAD_INPUT,
            runner.changedInput
                + ": it kept changing while the job ran. Call again once it rests.");
      }
    }
  }

  /**
   * Returns nothing if an input changed. Holds its admission only while the command runs, so that
   * others solve meanwhile.
   */
  private Optional<JobOutcome> attempt(
      Job job, AdmissionControl admission, int concurrentJobs, boolean alone) {
    Drafts.markAs(job.batch());
    try (Invocation command = Invocation.parse(job.words())) {
      fetch(command);
      Map<String, String> before = prepare(command);
      int exit;
      try (AdmissionControl.Place place =
          admission.enter(ResourceDemand.of(command, alone), concurrentJobs)) {
        if (anyInput(WatchedInput::wasTouched)) {
          return Optional.empty();
        }
        if (abandoned.getAsBoolean()) {
          return Optional.of(JobOutcome.failure(ExitCode.FAULT, "the batch was interrupted."));
        }
        command.suggest("--threads", place.threads());
        gpu = place.gpu();
        gpu.ifPresent(number -> command.suggest("--device", number));
        exit = command.run(console);
      }
      return anyInput(WatchedInput::hasChanged)
          ? Optional.empty()
          : Optional.of(outcome(exit, publish(before)));
    } catch (IOException
        | RuntimeException
        | LinkageError
        | VirtualMachineError
        | AssertionError e) {
      Failure failure = Failure.of(e);
      return Optional.of(JobOutcome.failure(failure.exit(), failure.message()));
    }
  }

  private void fetch(Invocation command) throws IOException {
    for (String name : command.reads()) {
      if (!inputs.containsKey(name)) {
        WatchedInput input = new WatchedInput(name, storage);
        inputs.put(name, input);
        command.redirect(name, input.file());
      }
    }
  }

  /** Returns whether an input has been found changed, now or before. */
  private boolean anyInput(Predicate<WatchedInput> changed) {
    for (WatchedInput input : inputs.values()) {
      if (changedInput == null && changed.test(input)) {
        changedInput = input.fingerprint().path();
      }
    }
    return changedInput != null;
  }

  /** Returns the state of each output, by which to tell afterwards whether it was written. */
  private Map<String, String> prepare(Invocation command) throws IOException {
    Map<String, String> before = new HashMap<>();
    for (String name : command.writes()) {
      Path file = storage.output(name);
      outputs.put(name, file);
      command.redirect(name, file);
      before.put(name, state(file));
    }
    return before;
  }

  private static String state(Path file) throws IOException {
    if (!Files.exists(file)) {
      return "";
    }
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return attributes.fileKey() + " " + attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS);
  }

  private List<Fingerprint> publish(Map<String, String> before) throws IOException {
    List<Fingerprint> writes = new ArrayList<>();
    for (Map.Entry<String, Path> output : outputs.entrySet()) {
      String name = output.getKey();
      Path file = output.getValue();
      String state = state(file);
      if (!state.isEmpty() && !state.equals(before.get(name))) {
        String digest = Fingerprint.digest(Files.newInputStream(file));
        storage.publish(name, file);
        writes.add(new Fingerprint(name, digest, Objects.toString(storage.stamp(name), "")));
      }
    }
    return writes;
  }

  private JobOutcome outcome(int exit, List<Fingerprint> writes) {
    String json = out.toString().strip();
    if (gpu.isPresent() && json.contains("\"backend\":\"cuda\"")) {
      json = json.substring(0, json.length() - 1) + ",\"device\":" + gpu.get() + "}";
    }
    List<String> message = new ArrayList<>();
    for (String line : withNames(err.toString(), name -> name).lines().toList()) {
      message.add(line.startsWith(PREFIX) ? line.substring(PREFIX.length()) : line);
    }
    return new JobOutcome(
        exit,
        withNames(json, ResultLine::quoted),
        message.isEmpty() ? null : String.join(" ", message),
        console.warnings().stream().map(warning -> withNames(warning, name -> name)).toList(),
        inputs.values().stream().map(WatchedInput::fingerprint).toList(),
        writes);
  }

  /** Puts the job's own names for its files in place of those of local copies. */
  private String withNames(String text, UnaryOperator<String> spelling) {
    Map<String, Path> files = new LinkedHashMap<>(outputs);
    inputs.forEach((name, input) -> files.put(name, input.file()));
    for (Map.Entry<String, Path> file : files.entrySet()) {
      if (!file.getValue().equals(Path.of(file.getKey()))) {
        text =
            text.replace(spelling.apply(file.getValue().toString()), spelling.apply(file.getKey()));
      }
    }
    return text;
  }
}
