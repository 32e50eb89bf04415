package org.fenchel.program.internal.pdhg;

import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;

/** Epochs of {@link Halpern} steps. What it does depends on the step count, not on the checks. */
final class PdhgRun extends ProgramIteration {
  /** A residual within so many roundings of the iterate says little about where to go. */
  private static final double NOISE = 32;

  /** The anchor's pull in a longer epoch would be lost to the rounding of {@code f32}. */
  private static final long LONGEST_IN_F32 = 4096;

  /** No optimum is looked for this many times further out than the data suggest. */
  private static final double DUAL_HORIZON = 1e9;

  /** This one is further, because the ray of a quadratic program gets clean only far out. */
  private static final double PRIMAL_HORIZON = 1e12;

  /** The number of noisy steps before a stall, and how far they favour one residual. */
  private static final long PATIENCE = 6000;

  private static final double FAVOUR = 1e4;

  private final ScaledProgram scaled;
  private final PdhgStepSizes steps;
  private final Restarts restarts = new Restarts();
  private final InfeasibilityDetector infeasible;
  private final InfeasibilityDetector unbounded;
  private SaddleProblem saddle;
  private Halpern halpern;
  private ResidualEstimate residualEstimate;
  private long taken;
  private long noisySteps;

  PdhgRun(VerifiedClaims claims, ScaledProgram scaled, SaddleProblem saddle, OperatorNorms norms) {
    super(claims);
    this.scaled = scaled;
    this.saddle = saddle;
    steps = new PdhgStepSizes(norms);
    halpern = new Halpern(saddle, steps);
    residualEstimate = new ResidualEstimate(scaled, saddle);
    infeasible = new InfeasibilityDetector(RayEstimator::farkas, DUAL_HORIZON * scaled.dualSize());
    unbounded = new InfeasibilityDetector(RayEstimator::ray, PRIMAL_HORIZON * scaled.primalSize());
  }

  @Override
  public void step() {
    if (halpern.age() > 0 && halpern.age() % Restarts.EVERY == 0) {
      review();
    }
    halpern.step();
    taken++;
    if (halpern.age() == 1) {
      restarts.begin(halpern.residual());
    }
  }

  /** Ends the epoch if its steps were too long, if it needs more digits, or if it is due. */
  private void review() {
    double residual = halpern.residual();
    if (halpern.hasRefutedNorms() && steps.distrustNorms()) {
      halpern.restart(halpern.anchor);
      return;
    }
    double rounding = (precision() == Precision.F32 ? 0x1p-24 : 0x1p-53) * halpern.size();
    boolean noisy = residual <= (halpern.isSettling() ? NOISE * NOISE : NOISE) * rounding;
    if (precision() == Precision.F32 && (noisy || needsMoreDigits())) {
      PrimalDualPoint reached = halpern.image;
      saddle = new SaddleProblem(scaled, saddle.site.exact());
      halpern = new Halpern(saddle, steps);
      residualEstimate = new ResidualEstimate(scaled, saddle);
      halpern.restart(reached);
    } else if (noisy) {
      polish();
    } else if (restarts.isDue(residual, halpern.age(), taken)) {
      double imbalance = residualEstimate.imbalance(halpern.image, halpern.slack);
      infeasible.look(saddle, halpern, taken);
      unbounded.look(saddle, halpern, taken);
      steps.balance(halpern.travelled(), imbalance);
      halpern.restart(halpern.image);
    }
  }

  /**
   * Distances mean nothing amid noise, but the weight still decides where the noise goes. A ray
   * needs clean rows and a Farkas certificate clean columns, so each is favoured for a while.
   */
  private void polish() {
    noisySteps += Restarts.EVERY;
    double favour =
        noisySteps < PATIENCE / 3 ? FAVOUR : noisySteps < 2 * PATIENCE / 3 ? 1 / FAVOUR : 1;
    steps.lean(favour * residualEstimate.imbalance(halpern.image, halpern.slack));
    halpern.settle();
  }

  private boolean needsMoreDigits() {
    return halpern.age() >= LONGEST_IN_F32
        || steps.areExtreme()
        || infeasible.hasCandidate()
        || unbounded.hasCandidate();
  }

  /** A check costs about four steps, and comes late by at most a thirtieth of a long run. */
  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return Restarts.EVERY * (int) Math.min(32, 2 + stepsTaken / 2048);
  }

  @Override
  public double[] primal() {
    return scaled.primal(halpern.image.x().toDoubleArray());
  }

  @Override
  public double[] dual() {
    return scaled.dual(halpern.image.y().toDoubleArray());
  }

  @Override
  protected Optional<Measurement> estimate() {
    return Optional.of(residualEstimate.of(halpern.image, halpern.slack));
  }

  @Override
  protected Optional<double[]> farkas() {
    return infeasible.take().map(scaled::dual);
  }

  @Override
  protected Optional<double[]> ray() {
    return unbounded.take().map(scaled::primal);
  }

  @Override
  protected Optional<StopReason> reasonToGiveUp() {
    long patience = PATIENCE + taken / 16;
    if (noisySteps > patience) {
      return Optional.of(
          new StopReason("steps lost in rounding", (double) noisySteps, (double) patience));
    }
    return infeasible.impatience(taken).or(() -> unbounded.impatience(taken));
  }

  @Override
  public Precision precision() {
    return saddle.site.precision();
  }
}
