package org.fenchel.svm.internal.train;

import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.KernelMatrix;
import org.fenchel.svm.internal.dual.SvmDual;
import org.jspecify.annotations.Nullable;

/** A decision function from the working-set method. */
final class DualFit implements DecisionFit {
  private final DecisionFitter fitter;
  private final FitRole role;
  private final boolean certified;
  private final Workspace scope;

  /** Absent if there was no time to start it. */
  private final @Nullable Decomposition method;

  private double cost;
  private double bias;
  private double scale = 1;

  DualFit(
      DecisionFitter fitter,
      KernelMatrix matrix,
      Decomposition.Settings settings,
      ClassPair pair,
      boolean[] used,
      double cost,
      FitRole role) {
    this.fitter = fitter;
    this.role = role;
    this.cost = cost;
    certified = settings.certified();
    Workspace own = settings.exactScores().workspace().scope();
    scope = own;
    SvmDual start = fitter.formulation.pose(pair, used, cost);
    // The start of a ν form is not zero, and needs a large part of the kernel matrix.
    method =
        fitter
            .driver
            .deadline()
            .attempt(() -> new Decomposition(start, pair, matrix, settings, own))
            .orElse(null);
  }

  /** Returns whether a ν-SVC's function can be scaled to have its margins at ±1, as in LIBSVM. */
  static boolean isScalable(double margin) {
    return margin > 0 && Double.isFinite(Math.pow(margin, -4));
  }

  @Override
  public void raiseCost(double larger) {
    if (method != null && larger > cost) {
      method.raiseCost(larger / cost);
    }
    cost = larger;
  }

  @Override
  public void expectDecisions(int points) {
    if (method != null) {
      method.expectDecisions(points);
    }
  }

  @Override
  public void solve() {
    if (method == null) {
      fitter.count(fitter.driver.stopped(Measurement.of(0)), role);
      return;
    }
    // The folds of a C-SVC only vote, and report no gap.
    boolean signsOnly = fitter.formulation.type() == SvmType.C_SVC && !certified;
    Outcome outcome = run(method, signsOnly);
    fitter.count(outcome, role);
    if (role == FitRole.FOLD && !certified && outcome.status() == Status.CONVERGED) {
      double size = Math.abs(outcome.measurement().objective());
      fitter.summary.estimatedWidth += size * method.gap(signsOnly);
      fitter.summary.estimatedSize += size;
    }
  }

  private Outcome run(Decomposition running, boolean signsOnly) {
    fitter.wideGap.consult(() -> running.shouldContinue(signsOnly));
    Outcome outcome = fitter.run(running);
    Measurement measured = outcome.measurement();
    if (fitter.formulation.type() == SvmType.NU_SVC) {
      double violation = measured.residual().orElse(0);
      fitter.summary.noMargin |=
          outcome.status() == Status.CONVERGED && running.margin() <= violation;
      scale = isScalable(running.margin()) ? 1 / running.margin() : 1;
    }
    bias = scale * running.bias();
    OptionalDouble bound = measured.lowerBound();
    return new Outcome(
        outcome.status(),
        outcome.reasons(),
        new Measurement(
            scale * scale * measured.objective(),
            bound.isPresent() ? OptionalDouble.of(scale * scale * bound.getAsDouble()) : bound,
            0,
            measured.residual(),
            false));
  }

  @Override
  public double bias() {
    return bias;
  }

  @Override
  public double coefficient(int slot) {
    return method == null ? 0 : scale * method.coefficient(slot);
  }

  @Override
  public double decision(int slot) {
    return method == null ? bias : scale * method.score(slot) + bias;
  }

  @Override
  public void close() {
    if (method != null) {
      method.end();
    }
    scope.close();
  }
}
