package org.fenchel.cli.internal.program;

import java.util.List;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.portfolio.Market;
import org.fenchel.portfolio.Portfolio;
import org.fenchel.portfolio.PortfolioMethod;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pose a portfolio. */
final class PortfolioFlags {
  private static final String LEDOIT_WOLF = "ledoit-wolf";

  /** The weights that may be chosen from. */
  enum Strategy {
    LONG_ONLY,
    MIN_VARIANCE,
    UNIFORM
  }

  @Option(
      names = "--strategy",
      paramLabel = "NAME",
      order = 10,
      description = "long-only (default), min-variance (with short sales) or uniform.")
  private String strategy = "long-only";

  @Option(
      names = "--cap",
      paramLabel = "W",
      order = 11,
      description = "The most that one weight may be, such as 0.2.")
  private @Nullable Double cap;

  @Option(
      names = "--target-return",
      paramLabel = "R",
      order = 12,
      description = "The least mean return per period, such as 0.0005.")
  private @Nullable Double target;

  @Option(
      names = "--target-annual-return",
      paramLabel = "R",
      order = 13,
      description = "The same for a year, such as 0.12: R over the periods of a year.")
  private @Nullable Double annualTarget;

  @Option(
      names = "--shrinkage",
      paramLabel = "D",
      order = 14,
      description =
          "Shrink the covariance towards a multiple of the identity: an intensity from 0 (default)"
              + " to 1, or ledoit-wolf.")
  private String shrinkage = "0";

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 15,
      description =
          "auto (default), projected-gradient, log-barrier or interior, for weights that are"
              + " long-only or have a cap.")
  private String method = "auto";

  Strategy strategy() {
    return PriceFlags.choice("--strategy", strategy, Strategy.values());
  }

  PortfolioMethod method() {
    return PriceFlags.choice("--method", method, PortfolioMethod.values());
  }

  /** Refuses what is wrong whatever the data, and returns warnings. */
  List<String> check() {
    boolean iterates =
        strategy() == Strategy.LONG_ONLY || (strategy() == Strategy.MIN_VARIANCE && cap != null);
    if (method() != PortfolioMethod.AUTO && !iterates) {
      throw new IllegalArgumentException(
          "--method is for weights that are long-only or have a cap. --strategy "
              + strategy
              + " has a formula.");
    }
    if (target != null && annualTarget != null) {
      throw new IllegalArgumentException(
          "Give --target-return or --target-annual-return, not both.");
    }
    double intensity = DecimalScanner.parse(shrinkage);
    if (!shrinkage.equalsIgnoreCase(LEDOIT_WOLF) && !(intensity >= 0 && intensity <= 1)) {
      throw new IllegalArgumentException(
          "--shrinkage is a number from 0 to 1 or ledoit-wolf, not '" + shrinkage + "'.");
    }
    return cap != null
            && Arguments.nonNegative("--cap", cap) > 1
            && strategy() != Strategy.MIN_VARIANCE
        ? List.of("A cap above 1 limits nothing. For 20%, give --cap 0.2.")
        : List.of();
  }

  Market shrink(Market market) {
    return shrinkage.equalsIgnoreCase(LEDOIT_WOLF)
        ? market.shrunkByLedoitWolf()
        : market.shrunk(DecimalScanner.parse(shrinkage));
  }

  /** Takes the periods of a year, or NaN. */
  Portfolio pose(Market market, double year) {
    Portfolio problem =
        switch (strategy()) {
          case LONG_ONLY -> Portfolio.longOnly(market);
          case MIN_VARIANCE -> Portfolio.minVariance(market);
          case UNIFORM -> Portfolio.uniform(market);
        };
    problem = cap == null ? problem : problem.cap(cap);
    if (annualTarget != null && Double.isNaN(year)) {
      throw new IllegalArgumentException(
          "--target-annual-return needs --periods-per-year, which the dates do not show.");
    }
    problem = annualTarget == null ? problem : problem.targetReturn(annualTarget / year);
    return (target == null ? problem : problem.targetReturn(target)).using(method());
  }
}
