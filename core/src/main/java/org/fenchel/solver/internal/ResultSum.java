package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** The result of independent problems that were solved one by one, taken as one problem. */
public final class ResultSum {
  private final long start = System.nanoTime();
  private final OutcomeSum outcomes = new OutcomeSum();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Result<?> longest;
  private Precision precision = Precision.F32;

  /** Adds a result that a {@link Driver} made. Its solution is not kept. */
  public void add(Result<?> part) {
    outcomes.add(((ResultRecord<?>) part).outcome());
    warnings.addAll(part.warnings());
    precision = part.precision() == Precision.F64 ? Precision.F64 : precision;
    longest =
        longest == null || part.iterations() > longest.iterations()
            ? part.map(unused -> 0)
            : longest;
  }

  /** Returns the sums, with the iterations and the history of the longest solve. */
  public <T> Result<T> get(T solution) {
    Result<?> part = Objects.requireNonNull(longest);
    return new ResultRecord<>(
        solution,
        outcomes.get(),
        part.iterations(),
        Duration.ofNanos(System.nanoTime() - start),
        part.method(),
        part.backend(),
        precision,
        part.history(),
        List.copyOf(warnings));
  }
}
