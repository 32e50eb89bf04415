package org.fenchel.svm;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.OutcomeSum;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.KernelMatrix;
import org.fenchel.svm.internal.dual.KernelTerms;
import org.fenchel.svm.internal.dual.SvmDual;
import org.jspecify.annotations.Nullable;

/** Fits the decision functions of one solve, one after the other, on one kernel matrix. */
final class DecisionFitter {
  private final Formulation formulation;
  private final Driver driver;
  private final int parts;
  private int part;
  private final OutcomeSum total = new OutcomeSum();

  /**
   * The gaps of the problems that have no certificate, each times its weight, and those weights.
   */
  private double estimatedWidth;

  private double estimatedSize;

  private boolean noMargin;

  /** The kernel, and how problems on it are solved. */
  record Engine(KernelMatrix matrix, Decomposition.Settings settings, Workspace workspace) {
    /** Returns the engine for problems whose objective is not reported. */
    Engine withoutCertificates() {
      return new Engine(matrix, settings.withoutCertificates(), workspace);
    }
  }

  /** Takes the number of problems to come, for the progress reports. */
  DecisionFitter(Formulation formulation, Driver driver, long parts) {
    this.formulation = formulation;
    this.driver = driver;
    this.parts = (int) Math.min(Integer.MAX_VALUE, parts);
  }

  Formulation formulation() {
    return formulation;
  }

  /** Poses a decision function on some of a pair's slots. */
  Fit pose(Engine engine, ClassPair pair, boolean[] used, double cost) {
    return new Fit(engine, pair, used, cost);
  }

  /** Returns whether the deadline has come, so that no more problems should be posed. */
  boolean isPastDeadline() {
    return total.isPastDeadline();
  }

  /** Counts functions that stay zero, as there was no time to begin them, by their objective. */
  void skip(double objective) {
    // Only the types with a cost have objectives that cannot be negative.
    total.add(
        driver.stopped(
            formulation.type().hasCost()
                ? Measurement.of(objective, 0)
                : Measurement.of(objective)));
  }

  /** Notes that problems of unknown objective were left out, so that the sum has no bound. */
  void skipUnknown() {
    total.addStatus(driver.stopped(Measurement.of(0)));
    total.dropBound();
  }

  /**
   * Returns how the problems ended, with the objectives of those that were counted added up.
   *
   * @param byEpsilon whether the solve was to stop by LIBSVM's rule
   */
  Outcome finish(boolean byEpsilon) {
    Outcome outcome = total.get();
    double gap =
        outcome.measurement().gap().orElse(estimatedSize > 0 ? estimatedWidth / estimatedSize : 0);
    boolean wide =
        byEpsilon && outcome.status() == Status.CONVERGED && gap > ResidualAndGapRule.LIMIT;
    String scaling =
        " If the features are not scaled, scale them to about -1 to 1."
            + (formulation.type().hasCost() ? " A smaller C also helps." : "");
    if (noMargin) {
      driver.warn(
          "The margin is no wider than the tolerance, so the model may be noise. The classes"
              + " overlap too much for this nu: raise it, or lower the tolerance.");
    } else if (wide) {
      driver.warn(
          ResidualAndGapRule.describe(gap) + scaling + " If they are, lower the tolerance.");
    } else if (outcome.status() == Status.STALLED) {
      driver.warn("The problem is badly conditioned." + scaling);
    }
    return outcome;
  }

  /** Returns whether a limit or the caller has ended the solve. */
  boolean isStopped() {
    return total.isStopped();
  }

  /** One decision function. */
  final class Fit implements AutoCloseable {
    private final Workspace scope;
    private final Engine engine;
    private final ClassPair pair;

    /** Absent where a class has no points, so that the other always wins, or there was no time. */
    private final @Nullable Decomposition method;

    private final boolean late;
    private double cost;
    private double bias;
    private double scale = 1;

    private Fit(Engine engine, ClassPair pair, boolean[] used, double cost) {
      this.engine = engine;
      this.pair = pair;
      this.cost = cost;
      scope = engine.workspace().scope();
      boolean positives = any(used, 0, pair.positives());
      boolean negatives = any(used, pair.positives(), pair.size());
      if (formulation.type().isClassifier() && !(positives && negatives)) {
        method = null;
        late = false;
        bias = Boolean.compare(positives, negatives);
      } else {
        SvmDual start = formulation.pose(pair, used, cost);
        // The start of a ν form is not zero, and needs a large part of the kernel matrix.
        method =
            driver
                .deadline()
                .attempt(
                    () -> new Decomposition(start, pair, engine.matrix(), engine.settings(), scope))
                .orElse(null);
        late = method == null;
      }
    }

    private static boolean any(boolean[] used, int from, int to) {
      for (int slot = from; slot < to; slot++) {
        if (used[slot]) {
          return true;
        }
      }
      return false;
    }

    /** Moves on to a larger {@code C}, from the solution so far. */
    void raiseCost(double larger) {
      if (method != null && larger > cost) {
        method.raiseCost(larger / cost);
      }
      cost = larger;
    }

    /** Keeps time back for {@link #decisions} at so many points. */
    void expectDecisions(int points) {
      if (method != null) {
        method.expectDecisions(points);
      }
    }

    /** Solves, and adds the objective to the total. */
    void solve() {
      Outcome outcome = run();
      if (outcome == null) {
        return;
      }
      total.add(outcome);
      if (method != null
          && !engine.settings().certified()
          && outcome.status() == Status.CONVERGED) {
        double size = Math.abs(outcome.measurement().objective());
        estimatedWidth += size * method.gap(signsOnly());
        estimatedSize += size;
      }
    }

    /** Solves a problem that only serves another, which it follows. Only a failure counts. */
    void solveAside() {
      Outcome outcome = run();
      if (outcome != null && outcome.status() != Status.CONVERGED) {
        total.addStatus(outcome);
      }
    }

    /** The folds of a C-SVC only vote, and report no gap. */
    private boolean signsOnly() {
      return formulation.type() == SvmType.C_SVC && !engine.settings().certified();
    }

    private @Nullable Outcome run() {
      part++;
      if (method == null) {
        return late ? driver.stopped(Measurement.of(0)) : null;
      }
      Decomposition running = method;
      engine.settings().wideGap().consult(() -> running.shouldContinue(signsOnly()));
      Outcome outcome = driver.run(method, part - 1, parts);
      if (formulation.type() == SvmType.NU_SVC) {
        // As in LIBSVM, the function is scaled to have its margins at ±1.
        double violation = outcome.measurement().residual().orElse(0);
        noMargin |= outcome.status() == Status.CONVERGED && method.margin() <= violation;
        boolean scalable = method.margin() > 0 && Double.isFinite(Math.pow(method.margin(), -4));
        scale = scalable ? 1 / method.margin() : 1;
      }
      bias = scale * method.bias();
      Measurement measured = outcome.measurement();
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

    double bias() {
      return bias;
    }

    double coefficient(int slot) {
      return method == null ? 0 : scale * method.coefficient(slot);
    }

    /** Returns the decision value at a slot's point, whether or not it was used. */
    double decision(int slot) {
      return method == null ? bias : scale * method.score(slot) + bias;
    }

    /** Returns the decision values at any points, unless the deadline is well past. */
    Optional<double[]> decisions(int[] points) {
      return driver.deadline().attemptWithGrace(() -> computeDecisions(points));
    }

    private double[] computeDecisions(int[] points) {
      KernelMatrix matrix = engine.matrix();
      double[] values = new double[points.length];
      Arrays.fill(values, bias);
      if (points.length == 0) {
        return values;
      }
      try (Workspace inner = scope.scope()) {
        Dense sums = inner.zeros(Shape.of(points.length), Precision.F64);
        sums.write(values);
        matrix.select(points);
        KernelTerms terms = new KernelTerms(matrix.blockSize());
        for (int slot = 0; slot < pair.size(); slot++) {
          if (coefficient(slot) != 0) {
            terms.add(pair.point(slot), coefficient(slot), false);
          }
          if (terms.count() == matrix.blockSize() || slot == pair.size() - 1) {
            matrix.addToSelection(terms, sums);
            terms.clear();
          }
        }
        sums.read(values);
      }
      return values;
    }

    @Override
    public void close() {
      scope.close();
    }
  }
}
