package org.fenchel.svm.internal.dual;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * The working-set method (Joachims, 1999), with sets large enough that kernel rows come from matrix
 * products.
 */
public final class Decomposition implements Iteration {
  public static final String NAME = "working-set";

  /** Each round reduces the violation within its set to this share. */
  private static final double INNER_SHARE = 0.1;

  /** Where kernel values are dear, more steps of SMO cost less than the rounds that they save. */
  private static final double DEAR_INNER_SHARE = 0.01;

  /** Gradients that differ by less than this share of their size differ by rounding errors. */
  private static final double NOISE = 1e-13;

  private static final int MAX_FAILED_CERTIFICATES = 4;

  /** Variables that were dropped are looked at again after so many rounds. */
  private static final int SHRUNK_ROUNDS = 16;

  private final ClassPair pair;
  private final KernelMatrix kernel;
  private final Settings settings;
  private final Gradients gradients;
  private final int capacity;
  private final SetProblem inner;
  private final int[] setPoints;
  private final double noise;
  private final double leastOptimum;
  private WorkingSet set;
  private DualPoint.Values values;
  private long pairSteps;
  private int shrunkRounds;
  private boolean stuck;
  private boolean shrinking;
  private double bestCertified = Double.POSITIVE_INFINITY;
  private int failedCertificates;

  /**
   * How to solve.
   *
   * @param certifier what proves the bound. Without one, there is no bound
   * @param maxPairSteps the steps of SMO after which the problem has stalled
   */
  public record Settings(
      @Nullable Certifier certifier, boolean convex, boolean shrinking, long maxPairSteps) {}

  public Decomposition(
      DualPoint start,
      ClassPair pair,
      KernelMatrix kernel,
      Settings settings,
      Workspace workspace) {
    this.pair = pair;
    this.kernel = kernel;
    this.settings = settings;
    shrinking = settings.shrinking();
    gradients = new Gradients(start, pair, kernel, workspace);
    capacity = kernel.setSizeFor(start.movable());
    inner = new SetProblem(capacity, start.groups(), settings.convex(), workspace.kernels());
    setPoints = new int[capacity];
    noise = NOISE * (start.hasLinearTerm() ? start.largestTarget() : 1);
    leastOptimum = start.hasLinearTerm() ? 0 : Double.NEGATIVE_INFINITY;
    set = new WorkingSet(capacity, start, !kernel.isDear());
    values = start.evaluate();
  }

  @Override
  public void step() {
    shrinkOrRestore();
    DualPoint point = gradients.active();
    // B = the worst violators, and K_BB
    if (set.select(values)) {
      for (int k = 0; k < set.count(); k++) {
        setPoints[k] = point.points[set.member(k)];
      }
      inner.setKernel(kernel.block(pair, setPoints, set.count()));
    }
    // β_B += δ, which nearly maximises the dual over B
    double share = kernel.isDear() ? DEAR_INNER_SHARE : INNER_SHARE;
    pairSteps += set.count() + inner.solve(point, set, Math.max(share * values.violation(), noise));
    // G −= K_·B δ
    stuck = !gradients.update(set, inner);
    values = point.evaluate();
  }

  private void shrinkOrRestore() {
    if (gradients.isShrunk() && ++shrunkRounds >= SHRUNK_ROUNDS) {
      restore();
    }
    boolean pays = gradients.active().movable() > capacity && kernel.gainsFromShrinking();
    if (shrinking && pays && gradients.shrink(values)) {
      beginOnActiveVariables();
    }
  }

  private void restore() {
    gradients.restore();
    shrunkRounds = 0;
    // A solve that is down to rounding errors ends on the whole problem.
    shrinking &= !stuck;
    stuck = false;
    beginOnActiveVariables();
  }

  private void beginOnActiveVariables() {
    set = new WorkingSet(capacity, gradients.active(), !kernel.isDear());
    values = gradients.active().evaluate();
  }

  @Override
  public Measurement measure() {
    return measurement(gradients.isShrunk() || settings.certifier() != null);
  }

  /** The corrected scores stay, so steps after a certificate that falls short refine the answer. */
  @Override
  public Measurement certify() {
    Certifier certifier = settings.certifier();
    if (gradients.isShrunk() || certifier == null) {
      restore();
      return measure();
    }
    certifier.correct(gradients, values);
    values = gradients.active().evaluate();
    failedCertificates = values.violation() < bestCertified ? 0 : failedCertificates + 1;
    bestCertified = Math.min(bestCertified, values.violation());
    return measurement(false);
  }

  private Measurement measurement(boolean estimate) {
    Certifier certifier = settings.certifier();
    OptionalDouble bound =
        certifier != null && settings.convex()
            ? OptionalDouble.of(
                Math.max(leastOptimum, values.dual() - certifier.allowance(values.mass())))
            : OptionalDouble.empty();
    return new Measurement(
        values.primal(), bound, 0, OptionalDouble.of(values.violation()), estimate);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    if (pairSteps >= settings.maxPairSteps()) {
      return Optional.of(
          new StopReason("SMO steps", (double) pairSteps, (double) settings.maxPairSteps()));
    }
    if (failedCertificates >= MAX_FAILED_CERTIFICATES) {
      return Optional.of(
          new StopReason(
              "corrections without progress", failedCertificates, MAX_FAILED_CERTIFICATES));
    }
    return stuck ? Optional.of(new StopReason("variables that can move", 0, 0)) : Optional.empty();
  }

  /** Turns a problem that has been run into the one whose {@code C} is so many times larger. */
  public void raiseCost(double factor) {
    gradients.widen(factor);
    values = gradients.active().evaluate();
    pairSteps = 0;
    stuck = false;
    shrinking = settings.shrinking();
    bestCertified = Double.POSITIVE_INFINITY;
    failedCertificates = 0;
  }

  /** Returns the weight of a slot's point in the decision function. */
  public double coefficient(int slot) {
    return gradients.coefficient(slot);
  }

  /** Returns the decision value at a slot's point, without the bias. */
  public double score(int slot) {
    return gradients.scores()[slot];
  }

  public double bias() {
    return (values.first().bias() + values.last().bias()) / 2;
  }

  /** Returns how far the margins of a ν form lie from the decision boundary. */
  public double margin() {
    return (values.last().bias() - values.first().bias()) / 2;
  }
}
