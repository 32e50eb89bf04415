package org.fenchel.svm;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.DualPoint;
import org.fenchel.svm.internal.dual.KernelMatrix;
import org.fenchel.svm.internal.dual.Terms;
import org.jspecify.annotations.Nullable;

/** Fits the decision functions of one solve, one after the other, on one kernel matrix. */
final class Fitter {
  /** A small KKT violation leaves a gap this wide only if the features or {@code C} are huge. */
  private static final double WIDE_GAP = 0.25;

  private final Formulation formulation;
  private final Driver driver;
  private final int parts;
  private int part;
  private @Nullable Outcome total;
  private boolean noMargin;

  /** The kernel, and how problems on it are solved. */
  record Engine(KernelMatrix matrix, Decomposition.Settings settings, Workspace workspace) {
    /** Returns the engine for problems whose objective is not reported. */
    Engine withoutCertificates() {
      return new Engine(
          matrix,
          new Decomposition.Settings(
              null, settings.convex(), settings.shrinking(), settings.maxPairSteps()),
          workspace);
    }
  }

  /** Takes the number of problems to come, for the progress reports. */
  Fitter(Formulation formulation, Driver driver, long parts) {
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

  /** Returns how the problems ended, with the objectives of those that were counted added up. */
  Outcome finish() {
    if (total == null) {
      return new Outcome(Status.CONVERGED, List.of(), Measurement.of(0, 0));
    }
    boolean wide =
        total.status() == Status.CONVERGED && total.measurement().gap().orElse(0) > WIDE_GAP;
    if (noMargin) {
      driver.warn(
          "The margin is no wider than the tolerance, so the model may be noise. The classes"
              + " overlap too much for this nu: raise it, or lower the tolerance.");
    } else if (wide && !formulation.type().hasCost()) {
      driver.warn(
          "The gap is wide, because the tolerance is loose for this nu. Lower the tolerance.");
    } else if (wide || total.status() == Status.STALLED) {
      driver.warn(
          "The problem is badly conditioned. If the features are not scaled, scale them to about"
              + " -1 to 1."
              + (formulation.type().hasCost() ? " A smaller C also helps." : ""));
    }
    return total;
  }

  /** Returns whether a limit or the caller has ended the solve. */
  boolean isStopped() {
    return total != null && total.status() != Status.CONVERGED && total.status() != Status.STALLED;
  }

  /** One decision function. */
  final class Fit implements AutoCloseable {
    private final Workspace scope;
    private final Engine engine;
    private final ClassPair pair;

    /** Absent where a class has no points, so that the other always wins. */
    private final @Nullable Decomposition method;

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
        bias = Boolean.compare(positives, negatives);
      } else {
        DualPoint start = formulation.pose(pair, used, cost);
        method = new Decomposition(start, pair, engine.matrix(), engine.settings(), scope);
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

    /** Solves, and adds the objective to the total. */
    void solve() {
      Outcome outcome = run();
      if (outcome != null) {
        total = total == null ? outcome : total.plus(outcome);
      }
    }

    /** Solves a problem that only serves another, which it follows. Only a failure counts. */
    void solveAside() {
      Outcome outcome = run();
      if (outcome != null && total != null && outcome.status() != Status.CONVERGED) {
        Outcome worse = total.plus(outcome);
        total = new Outcome(worse.status(), worse.reasons(), total.measurement());
      }
    }

    private @Nullable Outcome run() {
      part++;
      if (method == null) {
        return null;
      }
      Outcome outcome = driver.run(method, part - 1, parts);
      if (formulation.type() == SvmType.NU_SVC) {
        // As in LIBSVM, the function is scaled to have its margins at ±1.
        double violation = outcome.measurement().residual().orElseThrow();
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

    /** Returns the decision values at any points. */
    double[] decisions(int[] points) {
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
        Terms terms = new Terms(matrix.blockSize());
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
