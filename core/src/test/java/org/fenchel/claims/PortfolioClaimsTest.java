package org.fenchel.claims;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Market;
import org.fenchel.portfolio.Portfolio;
import org.fenchel.portfolio.PortfolioMethod;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Test;

/** What portfolios claim holds for assets of any volatility, and for means on any offset. */
class PortfolioClaimsTest {
  private static final Options OPTIONS =
      Options.defaults().backend(Backend.REFERENCE).maxIterations(2000);

  /**
   * A covariance {@code C = SRS} with volatilities {@code S}, whose optimal weights are {@code
   * S⁻¹u} over their sum. {@code R} is made of squares and a positive diagonal so that {@code SRu}
   * is a constant plus the multipliers of the limits. The first three assets are the calmest: two
   * of them trade return for risk, and the third has the largest weight, which is at the cap.
   */
  private static final class Planted {
    private static final double LEVEL = 4;

    final Portfolio portfolio;
    final double[][] covariance;
    final double optimum;

    Planted(int seed, Distortion distortion, boolean shorts, boolean capped) {
      Random random = Distortion.random(~seed);
      int n = 4 + random.nextInt(12);
      double[] s = distortion.columnScales(n);
      double calmest = Arrays.stream(s).min().orElseThrow();
      Arrays.setAll(s, i -> i < 3 ? 1 : s[i] / calmest);
      double[] u = new double[n];
      Arrays.setAll(u, i -> i == 2 ? 2 : i < 2 || shorts || random.nextBoolean() ? 1 : 0);
      double[] tilt = new double[n];
      Arrays.setAll(tilt, i -> i < 2 ? 1 - 2 * i : u[i] == 0 ? random.nextInt(-2, 3) : 0);
      double price = random.nextInt(3);
      double[][] r = new double[n][n];
      for (int k = 0; k < n; k++) {
        double[] row = random.ints(n, -1, 2).asDoubleStream().toArray();
        row[0] -= IntStream.range(0, n).mapToDouble(i -> row[i] * u[i]).sum();
        addSquare(row, r);
      }
      double sum = 0;
      double variance = 0;
      for (int i = 0; i < n; i++) {
        if (u[i] > 0) {
          double slope = (LEVEL + price * tilt[i] - (capped && i == 2 ? 2 : 0)) / s[i];
          r[i][i] += slope / u[i];
          sum += u[i] / s[i];
          variance += u[i] * slope;
        } else {
          // Moving with the first asset gives this one a slope of at least 8, so it is not held.
          double[] row = new double[n];
          row[0] = 0.25;
          row[i] = random.nextInt(32, 40);
          addSquare(row, r);
          r[0][0] -= row[0] * row[0];
        }
      }
      double scale = distortion.objectiveScale();
      covariance = new double[n][n];
      for (int i = 0; i < n; i++) {
        int row = i;
        Arrays.setAll(covariance[i], j -> scale * s[row] * r[row][j] * s[j]);
      }
      optimum = scale * variance / (sum * sum);
      Market market =
          Market.of(
              IntStream.range(0, n).mapToObj(i -> "a" + i).toList(),
              Arrays.stream(tilt).map(t -> distortion.offset() + t / 8).toArray(),
              covariance);
      Portfolio open = shorts ? Portfolio.minVariance(market) : Portfolio.longOnly(market);
      Portfolio earning = price > 0 ? open.targetReturn(distortion.offset()) : open;
      portfolio = capped ? earning.cap(2 / sum) : earning;
    }

    private static void addSquare(double[] row, double[][] r) {
      for (int i = 0; i < row.length; i++) {
        for (int j = 0; j < row.length; j++) {
          r[i][j] += row[i] * row[j];
        }
      }
    }

    double varianceAt(double[] w) {
      BigDecimal sum = BigDecimal.ZERO;
      for (int i = 0; i < w.length; i++) {
        for (int j = 0; j < w.length; j++) {
          BigDecimal pair = new BigDecimal(w[i]).multiply(new BigDecimal(w[j]));
          sum = sum.add(pair.multiply(new BigDecimal(covariance[i][j])));
        }
      }
      return sum.doubleValue();
    }
  }

  @Test
  void plantedOptimaAreFoundOrNotClaimed() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(90)) {
      Distortion distortion = Distortion.of(seed);
      boolean shorts = seed % 3 == 0;
      boolean capped = seed % 2 == 0;
      Planted planted = new Planted(seed, distortion, shorts, capped);
      for (PortfolioMethod method : PortfolioMethod.values()) {
        boolean formula = shorts && !capped;
        if (!formula || method == PortfolioMethod.AUTO) {
          Result<Allocation> result = planted.portfolio.using(method).solve(OPTIONS);
          audit.check(
              formula ? "closed-form" : method.toString(),
              "seed " + seed + ", " + distortion,
              result,
              planted.varianceAt(result.solution().weights()),
              planted.optimum,
              1e-8);
        }
      }
    }
    // Volatilities that differ by over 1e5 lose the bound in rounding, and slow gradient steps far
    // sooner.
    audit.assertTruthful(0.7, Map.of("closed-form", 0.85, "projected-gradient", 0.5));
  }
}
