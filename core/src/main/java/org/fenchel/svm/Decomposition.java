package org.fenchel.svm;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/**
 * The working-set method for the dual of a two-class SVM (Joachims, 1999), with sets large enough
 * that kernel rows come from matrix products.
 */
final class Decomposition implements Iteration {

  static final String NAME = "working-set";

  /** Each round reduces the violation within its set to this share. */
  private static final double INNER_SHARE = 0.1;

  /** Where kernel values are dear, more steps of SMO cost less than the rounds that they save. */
  private static final double DEAR_INNER_SHARE = 0.01;

  /** Gradients are of order 1, so differences below this are rounding errors. */
  private static final double NOISE = 1e-13;

  private static final int MAX_FAILED_CERTIFICATES = 4;

  private final ClassPair pair;
  private final DualPoint point;
  private final KernelMatrix kernel;
  private final Certifier certifier;
  private final boolean convex;
  private final long maxPairSteps;
  private final WorkingSet set;
  private final Smo smo;
  private final Terms change;
  private final int[] setPoints;
  private final boolean[] moved;
  private final Dense scores;
  private DualPoint.Values values;
  private long pairSteps;
  private boolean stuck;
  private double bestCertified = Double.POSITIVE_INFINITY;
  private int failedCertificates;

  Decomposition(
      ClassPair pair,
      double cost,
      KernelMatrix kernel,
      Certifier certifier,
      boolean convex,
      long maxPairSteps,
      Workspace workspace) {
    this.pair = pair;
    this.kernel = kernel;
    this.certifier = certifier;
    this.convex = convex;
    this.maxPairSteps = maxPairSteps;
    point = new DualPoint(pair.positives(), pair.negatives(), cost);
    set = new WorkingSet(kernel.blockSize(), point.size(), !kernel.isDear());
    smo = new Smo(set.capacity(), workspace.kernels().smo(kernel.precision()));
    change = new Terms(set.capacity());
    setPoints = new int[set.capacity()];
    moved = new boolean[point.size()];
    scores = workspace.zeros(Shape.of(point.size()), Precision.F64);
    values = point.evaluate();
  }

  @Override
  public void step() {
    // B = the worst violators, and K_BB
    if (set.select(point, values)) {
      for (int k = 0; k < set.count(); k++) {
        setPoints[k] = pair.point(set.member(k));
      }
      smo.setKernel(kernel.block(setPoints, set.count()));
    }
    // β_B += δ, which nearly maximises the dual over B
    double share = kernel.isDear() ? DEAR_INNER_SHARE : INNER_SHARE;
    pairSteps += smo.solve(point, set, Math.max(share * values.violation(), NOISE));
    takeChange();
    // Kβ += K_·B δ
    kernel.addRows(change, pair.positive(), scores.slice(0, pair.positives()));
    kernel.addRows(change, pair.negative(), scores.slice(pair.positives(), point.size()));
    scores.read(point.scores);
    values = point.evaluate();
  }

  private void takeChange() {
    change.clear();
    for (int k = 0; k < set.count(); k++) {
      int variable = set.member(k);
      double delta = smo.beta(k) - point.beta[variable];
      if (delta != 0) {
        point.beta[variable] = smo.beta(k);
        change.add(setPoints[k], delta, moved[variable] && point.isFree(variable));
        moved[variable] = true;
      }
    }
    stuck = change.count() == 0;
  }

  @Override
  public Measurement measure() {
    return measurement(true);
  }

  /** The corrected scores stay, so steps after a certificate that falls short refine the answer. */
  @Override
  public Measurement certify() {
    certifier.correct(point, pair, values.bias());
    scores.write(point.scores);
    values = point.evaluate();
    failedCertificates = values.violation() < bestCertified ? 0 : failedCertificates + 1;
    bestCertified = Math.min(bestCertified, values.violation());
    return measurement(false);
  }

  private Measurement measurement(boolean estimate) {
    OptionalDouble bound =
        convex
            ? OptionalDouble.of(Math.max(0, values.dual() - certifier.allowance(values.mass())))
            : OptionalDouble.empty();
    return new Measurement(
        values.primal(), bound, 0, OptionalDouble.of(values.violation()), estimate);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    if (pairSteps >= maxPairSteps) {
      return Optional.of(new StopReason("SMO steps", (double) pairSteps, (double) maxPairSteps));
    }
    if (failedCertificates >= MAX_FAILED_CERTIFICATES) {
      return Optional.of(
          new StopReason(
              "corrections without progress", failedCertificates, MAX_FAILED_CERTIFICATES));
    }
    return stuck ? Optional.of(new StopReason("variables that can move", 0, 0)) : Optional.empty();
  }

  double[] beta() {
    return point.beta;
  }

  double bias() {
    return values.bias();
  }
}
