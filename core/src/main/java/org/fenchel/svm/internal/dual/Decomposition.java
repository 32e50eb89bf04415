package org.fenchel.svm.internal.dual;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.DualRounds;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.jspecify.annotations.Nullable;

/**
 * The working-set method (Joachims, 1999), with sets large enough that kernel rows come from matrix
 * products.
 *
 * <p>A GPU takes whole rounds by itself, without shrinking. Where SMO crawls, the host takes over
 * for as long as the sets need its pivoting.
 */
public final class Decomposition implements Iteration {
  public static final String NAME = "working-set";

  /** Each round reduces the violation within its set to this share. */
  private static final double INNER_SHARE = 0.1;

  /** Where kernel values are dear, more steps of SMO cost less than the rounds that they save. */
  private static final double EXPENSIVE_INNER_SHARE = 0.01;

  /** Gradients that differ by less than this share of their size differ by rounding errors. */
  private static final double NOISE = 1e-13;

  private static final int MAX_FAILED_CERTIFICATES = 4;

  /** Variables that were dropped are looked at again after so many rounds. */
  private static final int SHRUNK_ROUNDS = 16;

  /** Above this violation most points are near their margin, and the gap is wide in any case. */
  private static final double FAR_FROM_SOLVED = 0.1;

  /** Dense products do about so many multiply-adds in the time of a scalar one. */
  private static final double PRODUCT_SPEED = 16;

  /** Steps cannot narrow a gap once it is this small beside the allowance for rounding. */
  private static final double LOST_IN_ROUNDING = 0.01;

  /** A device's SMO crawls if it has not solved a set in so many steps for each member. */
  private static final int PATIENCE = 16;

  private final ClassPair pair;
  private final KernelMatrix kernel;
  private final Settings settings;
  private final Gradients gradients;
  private final int capacity;
  private final WorkingSetProblem inner;
  private final int[] setPoints;
  private final double noise;
  private final double leastOptimum;
  private final @Nullable ResidentRounds resident;
  private boolean crawling;
  private int residentSupport;
  private WorkingSet set;
  private SvmDual.Values values;
  private long pairSteps;
  private int shrunkRounds;
  private boolean stuck;
  private boolean shrinking;
  private double bestCertified = Double.POSITIVE_INFINITY;
  private int failedCertificates;
  private int laterColumns;
  private boolean closing;
  private boolean lostInRounding;

  /**
   * How to solve.
   *
   * @param certified whether the certifier proves a bound. Otherwise there is none
   * @param maxPairSteps the steps of SMO after which the problem has stalled
   * @param byGap whether the solve is to end at a gap, and not at a violation
   */
  public record Settings(
      ExactScores exactScores,
      boolean certified,
      boolean convex,
      boolean shrinking,
      long maxPairSteps,
      boolean byGap,
      ResidualAndGapRule wideGap) {}

  public Decomposition(
      SvmDual start, ClassPair pair, KernelMatrix kernel, Settings settings, Workspace workspace) {
    this.pair = pair;
    this.kernel = kernel;
    this.settings = settings;
    resident = kernel.residentRounds().orElse(null);
    shrinking = settings.shrinking() && resident == null;
    gradients = new Gradients(start, pair, kernel, workspace);
    capacity = kernel.setSizeFor(start.movable());
    inner = new WorkingSetProblem(capacity, start.groups(), settings.convex(), workspace.kernels());
    setPoints = new int[capacity];
    noise = NOISE * (start.hasLinearTerm() ? start.largestTarget() : 1);
    leastOptimum = start.hasLinearTerm() ? 0 : Double.NEGATIVE_INFINITY;
    set = new WorkingSet(capacity, start, !kernel.isExpensive());
    values = start.evaluate();
  }

  @Override
  public void step() {
    // Only the host decides that a solve is stuck.
    double least = Math.max(noise, DualRounds.LEAST_VIOLATION);
    if (resident != null && !crawling && values.violation() > least) {
      stepOnDevice(resident);
    } else {
      fetch();
      stepOnHost();
    }
  }

  private void stepOnDevice(ResidentRounds device) {
    long begun = System.nanoTime();
    int size = Math.max(4, WorkingSet.sizeFor(capacity, values));
    ResidentRounds.Result round =
        device.run(gradients, values, size, innerTolerance(), PATIENCE * size);
    kernel.notePace(round.effort().changed(), pair.size(), begun);
    spend(size, size + round.effort().steps());
    crawling = round.effort().steps() >= PATIENCE * size || round.effort().changed() == 0;
    values = round.values();
    residentSupport = round.support();
  }

  private void stepOnHost() {
    shrinkOrRestore();
    SvmDual point = gradients.active();
    // B = the worst violators, and K_BB
    if (set.select(values)) {
      for (int k = 0; k < set.count(); k++) {
        setPoints[k] = point.points[set.member(k)];
      }
      inner.setKernel(kernel.block(pair, setPoints, set.count()));
    }
    // β_B += δ, which nearly maximises the dual over B
    long steps = inner.solve(point, set.members(), innerTolerance());
    spend(set.count(), set.count() + steps);
    crawling = steps >= (long) WorkingSetProblem.LEAST_EFFORT * set.count();
    // G −= K_·B δ
    stuck = !gradients.update(set, inner);
    values = point.evaluate();
  }

  private double innerTolerance() {
    double share = kernel.isExpensive() ? EXPENSIVE_INNER_SHARE : INNER_SHARE;
    return Math.max(share * values.violation(), noise);
  }

  private void spend(int setSize, long steps) {
    pairSteps += steps;
    double rows = kernel.work(setSize, gradients.active().size()) / PRODUCT_SPEED;
    settings.wideGap().spend(rows + (double) steps * setSize, closing);
  }

  /** Makes the host's point the current one. */
  private void fetch() {
    if (resident != null) {
      resident.fetch(gradients);
    }
  }

  /** Ends the problem, whose arrays may then be freed. */
  public void end() {
    if (resident != null) {
      resident.forget(gradients);
    }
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
    set = new WorkingSet(capacity, gradients.active(), !kernel.isExpensive());
    values = gradients.active().evaluate();
  }

  @Override
  public Measurement measure() {
    return measurement(gradients.isShrunk() || settings.certified());
  }

  /** The corrected scores stay, so steps after a certificate that falls short refine the answer. */
  @Override
  public Measurement certify() {
    fetch();

    if (gradients.isShrunk() || !settings.certified()) {
      restore();
      return measure();
    }
    int support = gradients.supportCount();
    boolean supportOnly =
        values.violation() > FAR_FROM_SOLVED
            && kernel.work(support, pair.size()) > LongProducts.WORK;
    settings.exactScores().correct(gradients, values, supportOnly);
    values = gradients.active().evaluate();
    failedCertificates = values.violation() < bestCertified ? 0 : failedCertificates + 1;
    bestCertified = Math.min(bestCertified, values.violation());
    return measurement(false);
  }

  /** A certificate restores what was shrunk, and computes the support vectors' block in f64. */
  @Override
  public double secondsToCertify() {
    int support = resident == null || crawling ? gradients.supportCount() : residentSupport;
    double exact = settings.certified() ? 2 * kernel.seconds(support, support) : 0;
    return exact
        + kernel.seconds(gradients.pendingCount(), pair.size())
        + kernel.seconds(support, laterColumns);
  }

  /** Keeps time back for the decision values at so many points, once it is solved. */
  public void expectDecisions(int points) {
    laterColumns = points;
  }

  /** The allowance needs the whole problem, and serves only a solve that is about to end. */
  private Measurement measurement(boolean estimate) {
    OptionalDouble bound = OptionalDouble.empty();
    if (settings.certified() && settings.convex()) {
      bound =
          OptionalDouble.of(Math.max(leastOptimum, values.dual() - (estimate ? 0 : allowance())));
    }
    return new Measurement(
        values.primal(), bound, 0, OptionalDouble.of(values.violation()), estimate);
  }

  private double allowance() {
    fetch();
    double allowance = settings.exactScores().allowance(gradients.active(), values);
    lostInRounding = values.primal() - values.dual() < LOST_IN_ROUNDING * allowance;
    return allowance;
  }

  /**
   * Returns the gap of the whole problem, which is an estimate unless it has been certified.
   *
   * @param signsOnly whether only the signs of a classifier's decision values matter. Stretched
   *     until it violates no margin that it should not, such a function has a gap of about twice
   *     the violation
   */
  public double gap(boolean signsOnly) {
    double scale = Math.max(Math.abs(values.primal()), Math.abs(values.dual()));
    if (!settings.convex() || scale == 0) {
      return 0;
    }
    double open = (values.primal() - values.dual()) / scale;
    return Math.min(
        1, (signsOnly ? Math.min(open, 3 * values.violation()) : open) + allowance() / scale);
  }

  /** Returns whether to take more steps for a wide gap, although the violation is small enough. */
  public boolean shouldContinue(boolean signsOnly) {
    if (gradients.isShrunk()) {
      return false;
    }
    closing =
        gap(signsOnly) > ResidualAndGapRule.LIMIT
            && !lostInRounding
            && stall(List.of()).isEmpty()
            && settings.wideGap().isAffordable();
    return closing;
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
    if (lostInRounding && settings.byGap()) {
      return Optional.of(new StopReason("gap beyond rounding", 0, 0));
    }
    return stuck ? Optional.of(new StopReason("variables that can move", 0, 0)) : Optional.empty();
  }

  /** Turns a problem that has been run into the one whose {@code C} is so many times larger. */
  public void raiseCost(double factor) {
    fetch();
    gradients.widen(factor);
    values = gradients.active().evaluate();
    pairSteps = 0;
    stuck = false;
    shrinking = settings.shrinking() && resident == null;
    bestCertified = Double.POSITIVE_INFINITY;
    failedCertificates = 0;
    closing = false;
    lostInRounding = false;
  }

  /** Returns the weight of a slot's point in the decision function. */
  public double coefficient(int slot) {
    fetch();
    return gradients.coefficient(slot);
  }

  /** Returns the decision value at a slot's point, without the bias. */
  public double score(int slot) {
    fetch();
    return gradients.scores()[slot];
  }

  public double bias() {
    return values.bias();
  }

  /** Returns how far the margins of a ν form lie from the decision boundary. */
  public double margin() {
    return values.margin();
  }
}
