package org.fenchel.solver;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;

/** How to run a solve, whatever the problem. Immutable: each setter returns a changed copy. */
public final class Options {
  private static final Options DEFAULTS = new Options(new Values());

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** Returns the options that leave every choice to the problem. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Chooses the back end. The default is {@link Backend#AUTO}. */
  public Options backend(Backend backend) {
    Values changed = values.copy();
    changed.backend = Objects.requireNonNull(backend);
    return new Options(changed);
  }

  /** Returns the back end asked for. */
  public Backend backend() {
    return values.backend;
  }

  /** Sets the number of threads, which changes no result. The default is one per core. */
  public Options threads(int threads) {
    Arguments.positive("The number of threads", threads);
    Values changed = values.copy();
    changed.threads = threads;
    return new Options(changed);
  }

  /** Returns the number of threads. */
  public int threads() {
    return values.threads > 0 ? values.threads : Runtime.getRuntime().availableProcessors();
  }

  /**
   * Chooses the GPU, counted from 0, for a solve that runs on one. The default has the most free
   * memory.
   */
  public Options device(int index) {
    Arguments.nonNegative("The device", index);
    Values changed = values.copy();
    changed.device = OptionalInt.of(index);
    return new Options(changed);
  }

  /** Returns the GPU, if one was chosen. */
  public OptionalInt device() {
    return values.device;
  }

  /**
   * Sends dense products on a GPU to cuBLAS, which must then be installed. The default is not to.
   */
  public Options cublas(boolean enabled) {
    Values changed = values.copy();
    changed.cublas = enabled;
    return new Options(changed);
  }

  /** Returns whether cuBLAS was asked for. */
  public boolean cublas() {
    return values.cublas;
  }

  /** Fixes the precision. Otherwise a problem takes the fastest that can reach the tolerance. */
  public Options precision(Precision precision) {
    Values changed = values.copy();
    changed.precision = Objects.requireNonNull(precision);
    return new Options(changed);
  }

  /** Returns the precision, if it was fixed. */
  public Optional<Precision> precision() {
    return Optional.ofNullable(values.precision);
  }

  /** Stops at this relative duality gap, or at this residual where the problem has no gap. */
  public Options tolerance(double tolerance) {
    Values changed = values.copy();
    changed.tolerance = OptionalDouble.of(Arguments.nonNegative("The tolerance", tolerance));
    return new Options(changed);
  }

  /** Returns the tolerance, if one was set. */
  public OptionalDouble tolerance() {
    return values.tolerance;
  }

  /** Stops by this rule in place of the tolerance. */
  public Options stopRule(StopRule rule) {
    Values changed = values.copy();
    changed.stopRule = Objects.requireNonNull(rule);
    return new Options(changed);
  }

  /** Returns the stop rule, if one was set. */
  public Optional<StopRule> stopRule() {
    return Optional.ofNullable(values.stopRule);
  }

  /** Limits the iterations of the whole solve. */
  public Options maxIterations(long iterations) {
    Arguments.nonNegative("The iteration limit", (double) iterations);
    Values changed = values.copy();
    changed.maxIterations = OptionalLong.of(iterations);
    return new Options(changed);
  }

  /** Returns the iteration limit, if one was set. */
  public OptionalLong maxIterations() {
    return values.maxIterations;
  }

  /**
   * Checks the stop rule, the limits and the progress after every so many iterations. By default
   * the method decides, so that checks cost little.
   */
  public Options checkEvery(int iterations) {
    Arguments.positive("The number of iterations between checks", iterations);
    Values changed = values.copy();
    changed.checkEvery = OptionalInt.of(iterations);
    return new Options(changed);
  }

  /** Returns the number of iterations between checks, if one was set. */
  public OptionalInt checkEvery() {
    return values.checkEvery;
  }

  /**
   * Ends the solve after this much time, in whatever phase it is. Time is kept back for the last
   * certificate.
   */
  public Options timeLimit(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("The time limit must not be negative.");
    }
    Values changed = values.copy();
    changed.timeLimit = limit;
    return new Options(changed);
  }

  /** Returns the time limit, if one was set. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(values.timeLimit);
  }

  /**
   * Counts the time limit from now, and not from the start of each solve, so that several solves or
   * a solve and its preparation share it. A clock that is running already is kept.
   */
  public Options startClock() {
    if (values.clockStart.isPresent()) {
      return this;
    }
    Values changed = values.copy();
    changed.clockStart = OptionalLong.of(System.nanoTime());
    return new Options(changed);
  }

  /** Returns the {@link System#nanoTime} at which {@link #startClock} was called, if it was. */
  public OptionalLong clockStart() {
    return values.clockStart;
  }

  /**
   * Cancels the solve, in whatever phase, soon after {@code cancelled} turns true. Interrupting the
   * solving thread does the same, and leaves it interrupted.
   */
  public Options cancellation(BooleanSupplier cancelled) {
    Values changed = values.copy();
    changed.cancellation = Objects.requireNonNull(cancelled);
    return new Options(changed);
  }

  /** Returns the condition that cancels the solve, if one was set. */
  public Optional<BooleanSupplier> cancellation() {
    return Optional.ofNullable(values.cancellation);
  }

  /** Hands every check to {@code listener}, on the solving thread. */
  public Options progress(Consumer<Checkpoint> listener) {
    Values changed = values.copy();
    changed.progress = Objects.requireNonNull(listener);
    return new Options(changed);
  }

  /** Returns the progress listener, if one was set. */
  public Optional<Consumer<Checkpoint>> progress() {
    return Optional.ofNullable(values.progress);
  }

  /** Changed only before it is stored in a final field, which publishes it safely. */
  private static final class Values {
    Backend backend = Backend.AUTO;
    int threads;
    OptionalInt device = OptionalInt.empty();
    boolean cublas;
    @Nullable Precision precision;
    OptionalDouble tolerance = OptionalDouble.empty();
    @Nullable StopRule stopRule;
    OptionalLong maxIterations = OptionalLong.empty();
    OptionalInt checkEvery = OptionalInt.empty();
    @Nullable Duration timeLimit;
    OptionalLong clockStart = OptionalLong.empty();
    @Nullable BooleanSupplier cancellation;
    @Nullable Consumer<Checkpoint> progress;

    Values copy() {
      Values copy = new Values();
      copy.backend = backend;
      copy.clockStart = clockStart;
      copy.threads = threads;
      copy.device = device;
      copy.cublas = cublas;
      copy.precision = precision;
      copy.tolerance = tolerance;
      copy.stopRule = stopRule;
      copy.maxIterations = maxIterations;
      copy.checkEvery = checkEvery;
      copy.timeLimit = timeLimit;
      copy.cancellation = cancellation;
      copy.progress = progress;
      return copy;
    }
  }
}
