package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fenchel.function.internal.Term;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.KktResiduals;
import org.fenchel.solver.Result;
import org.fenchel.solver.Solution;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;

/**
 * The solution of a {@link CompositeProblem}: the driver's result, and the state that a later solve
 * can use.
 */
public final class ProblemSolution implements Solution {
  private final Result<Tensor> result;
  private final double violation;
  private final WarmStart state;
  private final Optional<KktResiduals> residuals;
  private final Lazy<List<Tensor>> multipliers;

  ProblemSolution(
      Result<Tensor> result,
      double violation,
      CompositeProblem model,
      WarmStart state,
      Optional<KktResiduals> residuals) {
    this.result = result;
    this.violation = violation;
    this.state = state;
    this.residuals = residuals;
    this.multipliers = new Lazy<>(() -> multipliersOf(model, state.duals()));
  }

  public static WarmStart warmStart(Solution solution) {
    return solution instanceof ProblemSolution answer
        ? answer.state
        : WarmStart.at(solution.solution());
  }

  private static List<Tensor> multipliersOf(
      CompositeProblem model, Map<Integer, WarmStart.Dual> duals) {
    List<Tensor> all = new ArrayList<>();
    for (int index : model.constraints()) {
      WarmStart.Dual dual = duals.get(index);
      if (dual == null) {
        return List.of();
      }
      Term term = model.term(index);
      all.add(
          dual.joined() && !term.isDirect()
              ? Preimage.ofAdjoint(term.operator(), dual.y())
              : dual.y());
    }
    return List.copyOf(all);
  }

  @Override
  public double violation() {
    return violation;
  }

  @Override
  public List<Tensor> multipliers() {
    return multipliers.get();
  }

  @Override
  public Optional<KktResiduals> kktResiduals() {
    return residuals;
  }

  @Override
  public Tensor solution() {
    return result.solution();
  }

  @Override
  public Status status() {
    return result.status();
  }

  @Override
  public List<StopReason> stopReasons() {
    return result.stopReasons();
  }

  @Override
  public double objective() {
    return result.objective();
  }

  @Override
  public OptionalDouble lowerBound() {
    return result.lowerBound();
  }

  @Override
  public OptionalDouble gap() {
    return result.gap();
  }

  @Override
  public OptionalDouble residual() {
    return result.residual();
  }

  @Override
  public long iterations() {
    return result.iterations();
  }

  @Override
  public Duration solveTime() {
    return result.solveTime();
  }

  @Override
  public String method() {
    return result.method();
  }

  @Override
  public Backend backend() {
    return result.backend();
  }

  @Override
  public Precision precision() {
    return result.precision();
  }

  @Override
  public List<Checkpoint> history() {
    return result.history();
  }

  @Override
  public List<String> warnings() {
    return result.warnings();
  }

  @Override
  public <U> Result<U> map(Function<? super Tensor, ? extends U> conversion) {
    return result.map(conversion);
  }

  @Override
  public String toString() {
    return result.toString();
  }
}
