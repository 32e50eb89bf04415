package org.fenchel.svm.margin;

import java.util.Objects;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.svm.Dataset;

/**
 * The linear support vector machine for two classes, with a bias that is not penalised.
 *
 * <pre>{@code
 * Hyperplane plane = MarginSvm.softMargin(data, 0.01).solve().solution();
 * }</pre>
 *
 * <p>Whatever the method, the objective is that of the hyperplane returned, the lower bound is the
 * dual's value at a feasible point, and the solve stops on their gap, whose floor is 0. All work is
 * in {@code f64}. Instances are immutable.
 */
public final class MarginSvm {
  private static final long ITERATION_LIMIT = 1_000_000;

  private final Dataset data;
  private final double lambda;
  private final MarginMethod method;

  private MarginSvm(Dataset data, double lambda, MarginMethod method) {
    this.data = Objects.requireNonNull(data);
    this.lambda = lambda;
    this.method = Objects.requireNonNull(method);
  }

  /**
   * Poses {@code min ½‖w‖²} subject to {@code yᵢ(w·xᵢ + b) ≥ 1}. An answer that has a gap meets
   * every constraint.
   *
   * <p>The solve ends as {@code INFEASIBLE} once it has a point in each class's convex hull such
   * that the two agree in every feature, to 1e-9 of that feature's range. The default method
   * settles this first, and the one chosen starts when the classes are known to be separable.
   */
  public static MarginSvm hardMargin(Dataset data) {
    return new MarginSvm(data, 0, MarginMethod.AUTO);
  }

  /**
   * Poses {@code min (1/m)·Σ max(0, 1 − yᵢ(w·xᵢ + b)) + λ‖w‖²} for {@code m} points. It has the
   * minimiser of C-SVC with a linear kernel and {@code C = 1/2λm}.
   */
  public static MarginSvm softMargin(Dataset data, double lambda) {
    return new MarginSvm(data, Arguments.positive("The weight lambda", lambda), MarginMethod.AUTO);
  }

  /** Names the method. */
  public MarginSvm using(MarginMethod chosen) {
    return new MarginSvm(data, lambda, chosen);
  }

  /** Solves with the default options. */
  public Result<Hyperplane> solve() {
    return solve(Options.defaults());
  }

  /**
   * Solves the problem.
   *
   * @throws IllegalArgumentException if there are not two classes, a feature is not finite, or
   *     there are too many features for the log barrier
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<Hyperplane> solve(Options options) {
    StopRule rule = StopRule.gap(options.tolerance().orElse(method.defaultTolerance()));
    Driver driver = new Driver(options, rule, ITERATION_LIMIT);
    SignedDesign design = new SignedDesign(data, lambda);
    if (method == MarginMethod.LOG_BARRIER) {
      HardBarrier.checkSize(design);
    }
    return driver.solve(
        MarginSolve.workload(design, method),
        workspace -> {
          if (options.precision().orElse(Precision.F64) != Precision.F64) {
            driver.warn("The textbook SVM is solved in f64.");
          }
          Site site = new Site(workspace, Precision.F64);
          return new MarginSolve(new MarginOperator(design, site), driver).run(method);
        });
  }
}
