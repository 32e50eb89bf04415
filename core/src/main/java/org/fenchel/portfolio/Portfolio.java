package org.fenchel.portfolio;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.portfolio.internal.CertifiedWeights;
import org.fenchel.portfolio.internal.PortfolioSettings;
import org.fenchel.portfolio.internal.PortfolioSolve;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/**
 * The problem {@code min wᵀCw} over weights that add up to 1 (Markowitz, 1952). Immutable: each
 * setter returns a changed copy.
 *
 * <pre>{@code
 * Market market = Market.of(Returns.ofPrices(names, prices)).shrunkByLedoitWolf();
 * Result<Allocation> best = Portfolio.longOnly(market).cap(0.2).solve();
 * }</pre>
 *
 * <p>The weights that are returned meet the limits whatever the status, unless that is {@code
 * infeasible}. The objective and its bound are variances per period. The default tolerance is a gap
 * of 1e-8. A result warns if the variance is so near zero that rounding ended the solve.
 */
public final class Portfolio {
  private static final int MOST_POINTS = 100_000;

  private final Market market;
  private final PortfolioSettings limits;
  private final PortfolioMethod method;

  private Portfolio(Market market, PortfolioSettings limits, PortfolioMethod method) {
    this.market = market;
    this.limits = limits;
    this.method = method;
  }

  private static Portfolio of(Market market, PortfolioSettings.Strategy strategy) {
    PortfolioSettings none =
        new PortfolioSettings(
            market.mean(), strategy, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    return new Portfolio(market, none, PortfolioMethod.AUTO);
  }

  /** Asks for the least variance with no short sales. */
  public static Portfolio longOnly(Market market) {
    return of(market, PortfolioSettings.Strategy.LONG_ONLY);
  }

  /**
   * Asks for the least variance with short sales, which is at {@code C⁻¹1 / 1ᵀC⁻¹1}. Where many
   * weights share it, the closed form gives those nearest to uniform.
   */
  public static Portfolio minVariance(Market market) {
    return of(market, PortfolioSettings.Strategy.MIN_VARIANCE);
  }

  /** Asks for equal weights. A cap or a target is only checked. */
  public static Portfolio uniform(Market market) {
    return of(market, PortfolioSettings.Strategy.UNIFORM);
  }

  /** Lets no weight be above {@code weight}. It does not limit short sales. */
  public Portfolio cap(double weight) {
    return new Portfolio(market, limits.withCap(Arguments.nonNegative("The cap", weight)), method);
  }

  /** Requires a mean return per period {@code μᵀw} of at least {@code mean}. */
  public Portfolio targetReturn(double mean) {
    return new Portfolio(
        market, limits.withTarget(Arguments.finite("The target return", mean)), method);
  }

  /** Names the method, for weights that are long-only or have a cap. */
  public Portfolio using(PortfolioMethod chosen) {
    return new Portfolio(market, limits, Objects.requireNonNull(chosen));
  }

  /** Returns the lowest mean return under the cap. It may be −∞, or NaN if the cap is too low. */
  public double lowestReturn() {
    return limits.extreme(-1);
  }

  /** Returns the highest mean return under the cap. It may be +∞, or NaN if the cap is too low. */
  public double highestReturn() {
    return limits.extreme(1);
  }

  /** Solves with the default options. */
  public Result<Allocation> solve() {
    return solve(Options.defaults());
  }

  /**
   * Solves the problem. If it is infeasible, the stop reason is the {@code cap} or the {@code
   * target return}, with the nearest value that can be met as its threshold.
   *
   * @throws IllegalArgumentException if a method was named for weights that have a formula, or
   *     needs {@code f64}
   */
  public Result<Allocation> solve(Options options) {
    return solve(limits, 1, options).map(found -> found.get(0));
  }

  /** Traces the efficient frontier with the default options. */
  public Result<List<Allocation>> frontier(int points) {
    return frontier(points, Options.defaults());
  }

  /**
   * Traces the efficient frontier under the cap, at evenly spaced returns from that of the least
   * variance to the highest. With short sales it ends at the best asset's return. A target plays no
   * part, and uniform weights get the long-only frontier.
   *
   * <p>Each point has its own bound and gap. The result has their sums and the worst status, and
   * the options' limits are those of all points together. An infeasible result has no points, and a
   * large frontier that is stopped by a time limit or a cancellation may have only its first ones.
   */
  public Result<List<Allocation>> frontier(int points, Options options) {
    if (points < 2 || points > MOST_POINTS) {
      throw new IllegalArgumentException(
          "A frontier has from 2 to " + MOST_POINTS + " points, not " + points + ".");
    }
    PortfolioSettings.Strategy strategy =
        limits.strategy() == PortfolioSettings.Strategy.UNIFORM
            ? PortfolioSettings.Strategy.LONG_ONLY
            : limits.strategy();
    PortfolioSettings open =
        new PortfolioSettings(limits.mean(), strategy, limits.cap(), Double.NEGATIVE_INFINITY);
    Result<List<Allocation>> result = solve(open, points, options);
    return result.status() == Status.INFEASIBLE ? result.map(nearest -> List.of()) : result;
  }

  private Result<List<Allocation>> solve(PortfolioSettings wanted, int points, Options options) {
    boolean uniform = wanted.strategy() == PortfolioSettings.Strategy.UNIFORM;
    if (method != PortfolioMethod.AUTO && (uniform || wanted.isOpen())) {
      throw new IllegalArgumentException(
          "The method "
              + method
              + " is for weights that are long-only or have a cap. "
              + (uniform ? "Uniform weights need none." : "These have a closed form."));
    }
    if ((method == PortfolioMethod.LOG_BARRIER || method == PortfolioMethod.INTERIOR)
        && options.precision().orElse(Precision.F64) != Precision.F64) {
      throw new IllegalArgumentException(
          "The method " + method + " needs f64. Use projected-gradient for f32.");
    }
    long start = System.nanoTime();
    return new PortfolioSolve(market.entries(), wanted, method, options, start)
        .solve(points, uniform ? List.of() : market.flaws())
        .map(this::allocations);
  }

  private List<Allocation> allocations(List<CertifiedWeights> found) {
    List<Allocation> all = new ArrayList<>();
    for (CertifiedWeights one : found) {
      all.add(new Allocation(market, one));
    }
    return List.copyOf(all);
  }
}
