package org.fenchel.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;

/** Each phase of a portfolio can be stopped, and the weights are allowed all the same. */
class PortfolioDeadlineTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final Returns RETURNS =
      Returns.of(Markets.names(500), Markets.returns(40, 500, 1, 1));

  @Test
  void aCovarianceCanBeCancelled() {
    assertThatExceptionOfType(CancellationException.class)
        .isThrownBy(() -> Market.of(RETURNS, OPTIONS.cancellation(() -> true)));
  }

  @Test
  void theFormulaGivesUpItsFactor() {
    Market market = Market.of(RETURNS, OPTIONS).shrunk(0.1);
    Result<Allocation> result =
        Portfolio.minVariance(market).targetReturn(0.01).solve(OPTIONS.timeLimit(Duration.ZERO));
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.lowerBound()).hasValue(0);
    PortfolioContract.assertAllowed(
        result.solution(), market, -PortfolioContract.NONE, PortfolioContract.NONE, 0.01 - 1e-12);
  }

  @Test
  void aLongFrontierEndsWithThePointsItHas() {
    Market market = Market.of(RETURNS, OPTIONS).shrunk(0.1);
    Result<List<Allocation>> frontier =
        Portfolio.longOnly(market).frontier(100_000, OPTIONS.cancellation(() -> true));
    assertThat(frontier.status()).isEqualTo(Status.CANCELLED);
    assertThat(frontier.solution()).hasSizeBetween(1, 99_999);
    assertThat(frontier.warnings()).anyMatch(warning -> warning.contains("of its 100000 points"));
  }
}
