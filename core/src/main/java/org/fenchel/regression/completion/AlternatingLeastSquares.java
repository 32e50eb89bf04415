package org.fenchel.regression.completion;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;

/**
 * Alternating least squares with momentum, on factors whose rank adapts.
 *
 * <p>{@code ‖X‖_*} is the least {@code ½(‖U‖² + ‖V‖²)} with {@code X = UVᵀ}, so with one factor
 * fixed each row of the other is a ridge regression. A stationary pair solves the convex problem if
 * the misfit {@code R} has no singular value above {@code λ}; each that is above gives a component
 * to add. The weight in use, the <em>level</em>, comes down to {@code λ} in stages, since a small
 * one at the start would let in components that only fit the error of the others.
 */
final class AlternatingLeastSquares implements Iteration {
  static final String NAME = "als";

  private static final double DESCENT = 0.5;
  private static final double SETTLED = 1.3;
  private static final int LONGEST_STAGE = 6;
  private static final double LOWEST_LEVEL = 1e-13;

  /** A misfit of this share of the entries is an exact fit: the lowest level leaves about that. */
  private static final double EXACT_FIT = 100 * LOWEST_LEVEL;

  private final ResidualMatrix misfit;
  private final Factors factors;
  private final SubspaceIteration subspace;
  private final SpectralBound spectrum;
  private final boolean convex;
  private final int rankLimit;
  private final double tolerance;
  private final double largestLambda;

  private final Deadline deadline;

  private double lambda;
  private double level;
  private int stageSteps;
  private int streak;

  /** The largest singular value of the misfit outside the factors' spans, as far as it is known. */
  private double outside;

  /** The misfit and nuclear norm after the last whole step. */
  private double squares;

  private double nuclearNorm;

  /** Whether a step was abandoned, so that only the factors' kept copy is of use. */
  private boolean abandoned;

  private boolean fellBack;
  private double bestBound;
  private boolean restsOnFloor;

  AlternatingLeastSquares(
      ResidualMatrix misfit,
      OptionalInt rank,
      double tolerance,
      Deadline deadline,
      Workspace workspace) {
    this.deadline = deadline;
    this.squares = misfit.squaredNorm();
    this.misfit = misfit;
    this.tolerance = tolerance;
    convex = rank.isEmpty();
    rankLimit = Math.min(rank.orElse(Integer.MAX_VALUE), Math.min(misfit.rows(), misfit.columns()));
    factors = new Factors(misfit.rows(), misfit.columns(), workspace);
    subspace = new SubspaceIteration(misfit, workspace);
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
    abandoned = true;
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
    outside = room > 0 ? subspace.search(factors) : 0;
    int found = Math.min(room, subspace.countAbove(level * (1 + tolerance / 8)));
    if (factors.reweigh(misfit, subspace, found, level)) {
      misfit.update(factors.onHost());
    }
    factors.keep();
    squares = misfit.squaredNorm();
    nuclearNorm = factors.nuclearNorm();
    abandoned = false;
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
    return unlessStopped(
        () ->
            convex
                ? bounded(spectrum.probable(lambda, tolerance), spectrum.canProve())
                : new Measurement(
                    objective(), OptionalDouble.empty(), 0, OptionalDouble.of(residual()), false));
  }

  @Override
  public Measurement certify() {
    return unlessStopped(() -> bounded(spectrum.proved(), false));
  }

  /** At the deadline, gives the last whole step's objective and the best of the earlier bounds. */
  private Measurement unlessStopped(Supplier<Measurement> measurement) {
    Optional<Measurement> measured = abandoned ? Optional.empty() : deadline.attempt(measurement);
    fellBack = measured.isEmpty();
    return measured.orElseGet(
        () -> convex ? Measurement.of(objective(), bestBound) : Measurement.of(objective()));
  }

  /** Returns the objective after the last whole step. */
  double objective() {
    return squares / 2 + lambda * nuclearNorm;
  }

  /**
   * The dual is {@code max ⟨Y, M⟩ − ½‖Y‖²} over {@code ‖Y‖₂ ≤ λ}. This takes the best {@code Y =
   * sR}. The allowance covers the sums, the centring of {@code M}, and the rounding of {@code R} in
   * the objective.
   */
  private Measurement bounded(double spectralNorm, boolean estimate) {
    double overlap = misfit.dotKnown();
    double s = squares == 0 ? 0 : Math.max(0, Math.min(overlap / squares, lambda / spectralNorm));
    double magnitude = Math.sqrt(squares) * misfit.knownNorm() + objective();
    double bound =
        Math.max(
            0, s * (overlap - s * squares / 2) - Rounding.allowance(magnitude, misfit.entries()));
    bestBound = Math.max(bestBound, bound);
    return new Measurement(
        objective(), OptionalDouble.of(bound), 0, OptionalDouble.empty(), estimate);
  }

  /**
   * The gradient in the factors, or the excess of a further component, relative to the data. One
   * large component, such as an offset, makes both small. So the residual is also no less than the
   * share of the objective that they would gain.
   */
  private double residual() {
    if (largestLambda == 0) {
      return 0;
    }
    double unused = factors.rank() < rankLimit ? Math.max(0, outside - lambda) : 0;
    Factors.Gradient gradient = factors.gradient(misfit, lambda);
    double gain = gradient.gain() + unused * unused / misfit.density() / 2;
    double floor =
        Math.pow(EXACT_FIT * misfit.knownNorm(), 2) / Math.max(tolerance, Rounding.EPSILON);
    restsOnFloor = gain > tolerance * objective();
    return Math.max(
        Math.max(unused, gradient.relative()) / largestLambda, gain / Math.max(objective(), floor));
  }

  /** Returns whether the last residual, if it met the tolerance, did so only by its floor. */
  boolean restsOnFloor() {
    return restsOnFloor;
  }

  @Override
  public StallRule stallRule() {
    return StallRule.PLATEAU;
  }

  /** Returns the rows of {@code U}, then those of {@code V}. The next step overwrites them. */
  double[][] factors() {
    return abandoned ? factors.kept() : factors.onHost();
  }

  double boundRisk() {
    return convex && (fellBack || !spectrum.canProve()) ? spectrum.risk() : 0;
  }
}
