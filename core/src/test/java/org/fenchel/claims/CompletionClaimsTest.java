package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;

/** What matrix completion says of its fits is true in any units, on any offset and at any size. */
class CompletionClaimsTest {
  private static final Options OPTIONS =
      Options.defaults().backend(Backend.REFERENCE).threads(1).maxIterations(600);
  private static final int SIDE = 16;

  /**
   * With Walsh functions for singular vectors, {@code UVᵀ} is {@code Σₖ hₖ(i ⊕ j)/16}, and is zero
   * wherever two of them cancel. Those entries can be hidden: {@code R = λUVᵀ} is still on the
   * known ones and is a subgradient, so {@code X} is optimal for {@code M = X + R}. The constant is
   * Walsh function 0, so an offset is one more singular value, unless centring takes it off.
   */
  private static final class Planted {
    final Entries entries;
    final double lambda;
    final double optimum;
    final boolean centred;
    final int rank;
    final String description;

    Planted(int seed, boolean limited) {
      Random random = Distortion.random(~seed);
      Distortion distortion = Distortion.of(seed);
      double unit = Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
      centred = random.nextBoolean();
      boolean level = !centred && distortion.offset() > 0;
      int[] waves = random.ints(1, SIDE).distinct().limit(1 + random.nextInt(4)).toArray();
      waves[0] = level ? 0 : waves[0];
      rank = waves.length;
      // The singular values are in units of their own, as the columns of other problems are.
      double[] sizes = distortion.columnScales(rank);
      double least = Arrays.stream(sizes).min().orElseThrow();
      Arrays.setAll(sizes, k -> Math.min(0x1p20, sizes[k] / least) * (1 + k));
      sizes[0] = level ? distortion.offset() : sizes[0];
      double weight = Math.scalb(1.0, 3 - random.nextInt(10));
      lambda = weight * unit;

      // Whole diagonals i ⊕ j are hidden. Centring needs those that are left to have a mean of 0.
      double[] values = new double[SIDE];
      int[] subgradient = new int[SIDE];
      for (int d = 0; d < SIDE; d++) {
        for (int k = 0; k < rank; k++) {
          int sign = walsh(waves[k], d);
          values[d] += sign * (sizes[k] + weight / SIDE);
          subgradient[d] += sign;
        }
      }
      int hidden = IntStream.range(0, SIDE).filter(d -> subgradient[d] == 0).findFirst().orElse(-1);
      double opposite = hidden < 0 ? Double.NaN : -values[hidden];
      int mirror =
          IntStream.range(0, SIDE)
              .filter(d -> subgradient[d] == 0 && values[d] == opposite)
              .findFirst()
              .orElse(-1);
      boolean hides = !centred || mirror >= 0;
      Entries.Builder builder = Entries.builder();
      for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
          if (!hides || ((i ^ j) != hidden && (i ^ j) != mirror)) {
            builder.add(
                "r" + i, "c" + j, unit * (values[i ^ j] + (centred ? distortion.offset() : 0)));
          }
        }
      }
      entries = builder.build();
      optimum = unit * unit * weight * (rank * weight / 2 + SIDE * Arrays.stream(sizes).sum());
      description =
          "seed %d: sizes %s, weight %s, centred %s, limited %s, %s"
              .formatted(seed, Arrays.toString(sizes), weight, centred, limited, distortion);
    }

    /** Half the squares of the factors are at least the nuclear norm. The misfits are exact. */
    double objective(CompletedMatrix fit) {
      double sum = lambda * Arrays.stream(fit.singularValues()).sum();
      for (int e = 0; e < entries.size(); e++) {
        double[] u = fit.rowFactor(entries.row(e));
        double[] v = fit.columnFactor(entries.column(e));
        BigDecimal miss = new BigDecimal(entries.value(e)).subtract(new BigDecimal(fit.offset()));
        for (int k = 0; k < u.length; k++) {
          miss = miss.subtract(new BigDecimal(u[k]).multiply(new BigDecimal(v[k])));
        }
        sum += Math.pow(miss.doubleValue(), 2) / 2;
      }
      return sum;
    }
  }

  @Test
  void plantedOptimaAreFoundWithAndWithoutALimitOnTheRank() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(60)) {
      boolean limited = seed % 3 == 2;
      Planted planted = new Planted(seed, limited);
      Completion problem =
          Completion.of(planted.entries).lambda(planted.lambda).center(planted.centred);
      Result<CompletedMatrix> result =
          (limited ? problem.rank(planted.rank + 1) : problem).solve(OPTIONS);
      audit.check(
          limited ? "als with a rank" : "als",
          planted.description,
          result,
          planted.objective(result.solution()),
          planted.optimum,
          limited ? Completion.DEFAULT_RESIDUAL : Completion.DEFAULT_GAP);
    }
    audit.assertTruthful(0.95);
  }

  /** By Eckart and Young, the best fit of a lower rank leaves out the least singular value. */
  @Test
  void oneLargeComponentDoesNotHideTheOthersUnderALimitOnTheRank() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(20)) {
      Distortion distortion = Distortion.of(seed);
      double unit = Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
      double[] sizes = {16 + distortion.offset(), 8, 4, 1};
      Entries.Builder builder = Entries.builder();
      for (int e = 0; e < SIDE * SIDE; e++) {
        int diagonal = (e / SIDE) ^ (e % SIDE);
        double value = IntStream.range(0, 4).mapToDouble(k -> sizes[k] * walsh(k, diagonal)).sum();
        builder.add("r" + e / SIDE, "c" + e % SIDE, unit * value);
      }
      Entries entries = builder.build();
      Result<CompletedMatrix> result = Completion.of(entries).lambda(0).rank(3).solve(OPTIONS);
      audit.check(
          "als with a rank and no penalty",
          "seed " + seed + ": " + distortion,
          result,
          entries.size() * Math.pow(result.solution().rmse(entries), 2) / 2,
          Math.pow(SIDE * unit, 2) / 2,
          Completion.DEFAULT_RESIDUAL);
    }
    audit.assertTruthful(0.9);
  }

  @Test
  void anExactFitSaysThatRoundingEndedIt() {
    Entries.Builder table = Entries.builder();
    for (int e = 0; e < 81; e++) {
      if (e % 10 != 0) {
        table.add("r" + e / 9, "c" + e % 9, (1 + e / 9) * (1 + e % 9));
      }
    }
    Result<CompletedMatrix> result = Completion.of(table.build()).lambda(0).rank(1).solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.solution().predict("r6", "c6")).isCloseTo(49, within(1e-8));
    assertThat(result.warnings()).singleElement().asString().contains("rounding ended");
  }

  private static int walsh(int wave, int position) {
    return 1 - 2 * (Integer.bitCount(wave & position) % 2);
  }
}
