package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.svm.SvmContract.clouds;
import static org.fenchel.svm.SvmContract.dataset;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.internal.PairwiseCoupling;
import org.fenchel.svm.internal.SigmoidFit;
import org.junit.jupiter.api.Test;

class ProbabilityTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);

  /** Unit Gaussians at ±1 have the log-odds 2f. */
  @Test
  void theSigmoidOfTwoGaussiansIsTheirLogOdds() {
    Random random = new Random(3);
    double[] decisions = new double[40_000];
    Arrays.setAll(decisions, i -> random.nextGaussian() + (i < 30_000 ? 1 : -1));
    Sigmoid fit = SigmoidFit.of(decisions, 30_000);
    assertThat(fit.a()).isCloseTo(-2, within(0.06));
    assertThat(fit.b()).isCloseTo(-Math.log(3), within(0.06));
  }

  @Test
  void couplingRecoversProbabilitiesFromTheirRatios() {
    double[] p = {0.5, 0.1, 0.15, 0.25};
    double[] pairwise =
        IntStream.range(0, 16)
            .filter(k -> k / 4 < k % 4)
            .mapToDouble(k -> p[k / 4] / (p[k / 4] + p[k % 4]))
            .toArray();
    assertThat(new PairwiseCoupling(4).combine(pairwise)).containsExactly(p, within(0.005));
  }

  @Test
  void classProbabilitiesAreAsOftenRightAsTheySay() {
    Dataset all = dataset(clouds(1500, 3, 3, 3), 3);
    Dataset test = all.select(IntStream.range(300, 1500).toArray());
    Svm problem = Svm.classifier(all.select(IntStream.range(0, 300).toArray()));
    Result<SvmModel> result = problem.probabilities(true).solve(OPTIONS);
    assertThat(result.objective()).isEqualTo(problem.solve(OPTIONS).objective());
    double claimed = 0;
    double right = 0;
    try (Predictor predictor = result.solution().predictor(OPTIONS)) {
      double[][] shares = predictor.probabilities(test.samples());
      for (int i = 0; i < shares.length; i++) {
        double largest = Arrays.stream(shares[i]).max().orElseThrow();
        assertThat(Arrays.stream(shares[i]).sum()).isCloseTo(1, within(1e-12));
        claimed += largest / shares.length;
        right += shares[i][i % 3] == largest ? 1.0 / shares.length : 0;
      }
    }
    assertThat(claimed).isCloseTo(right, within(0.05)).isGreaterThan(0.75);
  }

  @Test
  void theLaplaceScaleIsThatOfTheNoise() {
    Random random = new Random(5);
    double[] x = random.doubles(600).toArray();
    double[] y = new double[x.length];
    Arrays.setAll(y, i -> 3 * x[i] + 0.5 * Math.log(random.nextDouble() / random.nextDouble()));
    Svm problem = Svm.regressor(Dataset.of(Samples.of(Tensor.wrap(x, x.length, 1)), y), 0.1);
    assertThat(problem.probabilities(true).solve(OPTIONS).solution().laplaceScale().orElseThrow())
        .isCloseTo(0.5, within(0.06));
  }

  @Test
  void aClassOfOnePointSurvivesTheFolds() {
    double[] labels = {1, 1, 1, 1, 2, 2, 2, 2, 3};
    Samples samples = Samples.of(Tensor.wrap(new double[] {0, 0, 1, 1, 5, 5, 6, 6, 20}, 9, 1));
    Svm problem = Svm.classifier(Dataset.of(samples, labels)).kernel(SvmKernel.linear());
    assertThat(problem.crossValidate(100, OPTIONS).solution().predictions())
        .containsExactly(1, 1, 1, 1, 2, 2, 2, 2, 2);
    assertThat(problem.probabilities(true).crossValidate(3, OPTIONS).solution().predictions()[8])
        .isEqualTo(2);
  }
}
