package org.fenchel.solver;

import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.MethodChoice;
import org.fenchel.solver.internal.ProblemSolution;
import org.fenchel.solver.internal.ProblemSolve;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * The problem {@code min f₁(K₁x) + f₂(K₂x) + …} under constraints. Immutable: each call returns a
 * changed copy.
 *
 * <pre>{@code
 * Solution x = Problem.minimize(leastSquares(blur, observed))
 *     .plus(l21(0.05), gradient(shape))
 *     .subjectTo(box(0, 1))
 *     .solve(Options.defaults().tolerance(1e-5));
 * }</pre>
 *
 * <p>The method and its steps are chosen from what is known of the terms. The solve stops on the
 * relative duality gap wherever the terms allow a lower bound and the point is feasible, and on the
 * relative residual of the optimality conditions elsewhere. A bound allows for its own rounding,
 * and a warning says when rounding ended the solve. It works in {@code f64} to a tolerance of 1e-6,
 * or 1e-4 if the options ask for {@code f32}.
 */
public final class Problem {
  private final ProblemStatement statement;
  private final @Nullable Method method;
  private final ProblemSolve.Settings settings;

  private Problem(
      ProblemStatement statement, @Nullable Method method, ProblemSolve.Settings settings) {
    this.settings = settings;
    this.statement = statement;
    this.method = method;
  }

  /** Poses {@code min f(x)}. */
  public static Problem minimize(ConvexFunction f) {
    return new Problem(ProblemStatement.EMPTY, null, ProblemSolve.Settings.NONE).plus(f);
  }

  /** Poses {@code min f(Kx)}. */
  public static Problem minimize(ConvexFunction f, LinearOperator operator) {
    return minimize(f.composedWith(operator));
  }

  /** Adds {@code f(x)} to the objective. */
  public Problem plus(ConvexFunction f) {
    return new Problem(statement.plus(FunctionHandle.open(f), false), method, settings);
  }

  /** Adds {@code f(Kx)} to the objective. */
  public Problem plus(ConvexFunction f, LinearOperator operator) {
    return plus(f.composedWith(operator));
  }

  /** Requires {@code x} to lie in one of the {@link Sets}. */
  public Problem subjectTo(ConvexFunction set) {
    Oracle indicator = FunctionHandle.open(set);
    if (!indicator.has(Trait.INDICATOR)) {
      throw new IllegalArgumentException(
          "A constraint must be one set, but "
              + set
              + " is not. Add a function with plus, or bound it with Sets.atMost.");
    }
    return new Problem(statement.plus(indicator, true), method, settings);
  }

  /** Requires {@code Kx} to lie in one of the {@link Sets}. */
  public Problem subjectTo(ConvexFunction set, LinearOperator operator) {
    return subjectTo(set.composedWith(operator));
  }

  /** Starts from a point, which is not changed. The default is the origin. */
  public Problem startingAt(Tensor point) {
    return new Problem(
        statement.from(WarmStart.at(Arguments.finite("The starting point", point))),
        method,
        settings);
  }

  /** Starts from a vector. */
  public Problem startingAt(double... point) {
    return startingAt(Tensor.wrap(point.clone()));
  }

  /**
   * Starts from an earlier solution of a similar problem: from its point and, where the terms
   * correspond, from its dual variables and steps.
   */
  public Problem startingFrom(Solution earlier) {
    Arguments.finite("The earlier solution", earlier.solution());
    return new Problem(statement.from(ProblemSolution.warmStart(earlier)), method, settings);
  }

  /** Names the method. */
  public Problem using(Method chosen) {
    return new Problem(statement, Objects.requireNonNull(chosen), settings);
  }

  /**
   * Works in the faster {@code f32}, and goes on in {@code f64} if that stalls. Options that fix
   * the precision win.
   */
  public Problem singlePrecisionFirst() {
    return new Problem(statement, method, new ProblemSolve.Settings(true, settings.observer()));
  }

  /**
   * Shows the observer the current point and its iteration at each check. It must not keep or
   * change it.
   */
  public Problem observedBy(ObjLongConsumer<Tensor> observer) {
    return new Problem(
        statement,
        method,
        new ProblemSolve.Settings(settings.singleFirst(), Optional.of(observer)));
  }

  /** Solves with the default options. */
  public Solution solve() {
    return solve(Options.defaults());
  }

  /**
   * Solves the problem.
   *
   * @throws IllegalArgumentException if shapes do not match, the method does not fit the terms, or
   *     a step is outside its convergence condition
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Solution solve(Options options) {
    CompositeProblem model = statement.model();
    Method chosen = method != null ? method : MethodChoice.of(model);
    return new ProblemSolve(model, chosen.name(), chosen.suitsGpu(), settings, options)
        .run(chosen::start);
  }
}
