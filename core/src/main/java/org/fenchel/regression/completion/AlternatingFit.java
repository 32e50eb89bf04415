package org.fenchel.regression.completion;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Plateau;

/**
 * Alternating least squares with momentum, on factors whose rank adapts.
 *
 * <p>{@code ‖X‖_*} is the least {@code ½(‖U‖² + ‖V‖²)} with {@code X = UVᵀ}, so with one factor
 * fixed each row of the other is a ridge regression. A stationary pair solves the convex problem if
 * the misfit {@code R} has no singular value above {@code λ}; each that is above gives a component
 * to add. The weight in use, the <em>level</em>, comes down to {@code λ} in stages, since a small
 * one at the start would let in components that only fit the error of the others.
 */
final class AlternatingFit implements Iteration {
  static final String NAME = "als";

  private static final double DESCENT = 0.5;
  private static final double SETTLED = 1.3;
  private static final int LONGEST_STAGE = 6;
  private static final double LOWEST_LEVEL = 1e-13;

  private final Misfit misfit;
  private final Factors factors;
  private final Scout scout;
  private final SpectralBound spectrum;
  private final boolean convex;
  private final int rankLimit;
  private final double tolerance;
  private final double largestLambda;

  private double lambda;
  private double level;
  private int stageSteps;
  private int streak;

  /** The largest singular value of the misfit outside the factors' spans, as far as it is known. */
  private double outside;

  AlternatingFit(Misfit misfit, OptionalInt rank, double tolerance, Workspace workspace) {
    this.misfit = misfit;
    this.tolerance = tolerance;
    convex = rank.isEmpty();
    rankLimit = Math.min(rank.orElse(Integer.MAX_VALUE), Math.min(misfit.rows(), misfit.columns()));
    factors = new Factors(misfit.rows(), misfit.columns(), workspace);
    scout = new Scout(misfit, workspace);
    spectrum = new SpectralBound(misfit, workspace);
    largestLambda = spectrum.estimate();
    level = largestLambda;
    outside = largestLambda;
  }

  /** Returns about the least {@code λ} for which the solution is zero. */
  double largestLambda() {
    return largestLambda;
  }

  /** Sets {@code λ}, and keeps the point. */
  void aimAt(double weight) {
    lambda = weight;
    descend();
  }

  private void descend() {
    double next = Math.max(Math.max(lambda, LOWEST_LEVEL * largestLambda), DESCENT * level);
    streak = next == level ? streak : 0;
    level = next;
    stageSteps = 0;
  }

  @Override
  public void step() {
    if (factors.rank() > 0) {
      // y = x + β(x − x₋₁)
      factors.extrapolate(streak / (streak + 3.0));
      // U = argmin over U, then V = argmin over V, from y
      misfit.fitRows(factors.onHost(), level);
      streak = factors.accept() ? streak + 1 : 0;
      factors.balance();
      // R = M − UVᵀ on the known entries
      misfit.update(factors.onHost());
    }
    int room = rankLimit - factors.rank();
    outside = room > 0 ? scout.search(factors) : 0;
    int found = Math.min(room, scout.countAbove(level * (1 + tolerance / 8)));
    if (factors.reweigh(misfit, scout, found, level)) {
      misfit.update(factors.onHost());
    }
    if (outside <= SETTLED * level || ++stageSteps >= LONGEST_STAGE) {
      descend();
    }
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return convex ? 3 : 2;
  }

  @Override
  public Measurement measure() {
    if (!convex) {
      return new Measurement(
          objective(), OptionalDouble.empty(), 0, OptionalDouble.of(residual()), false);
    }
    return bounded(spectrum.probable(lambda, tolerance), spectrum.canProve());
  }

  @Override
  public Measurement certify() {
    return bounded(spectrum.proved(), false);
  }

  private double objective() {
    return misfit.squaredNorm() / 2 + lambda * factors.nuclearNorm();
  }

  /**
   * The dual is {@code max ⟨Y, M⟩ − ½‖Y‖²} over {@code ‖Y‖₂ ≤ λ}. This takes the best {@code Y =
   * sR}.
   */
  private Measurement bounded(double spectralNorm, boolean estimate) {
    double squares = misfit.squaredNorm();
    double overlap = misfit.dotKnown();
    double s = squares == 0 ? 0 : Math.max(0, Math.min(overlap / squares, lambda / spectralNorm));
    double objective = objective();
    // Only rounding can put the bound above the objective.
    double bound = Math.min(objective, s * (overlap - s * squares / 2));
    return new Measurement(
        objective, OptionalDouble.of(bound), 0, OptionalDouble.empty(), estimate);
  }

  /** The gradient in the factors, or what a further component would gain, relative to the data. */
  private double residual() {
    if (largestLambda == 0) {
      return 0;
    }
    double unused = factors.rank() < rankLimit ? Math.max(0, outside - lambda) : 0;
    return Math.max(unused, factors.relativeGradient(misfit, lambda)) / largestLambda;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return Plateau.find(history);
  }

  /** Returns the rows of {@code U}, then those of {@code V}. The next step overwrites them. */
  double[][] factors() {
    return factors.onHost();
  }

  double boundRisk() {
    return spectrum.risk();
  }
}
