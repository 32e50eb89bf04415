package org.fenchel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;

/**
 * Everything that predicts is a {@link Model}, and a regression takes the same data as the rest.
 */
class ModelTest {
  private static final Options OPTIONS = Options.defaults();

  /** Two classes on either side of {@code x₁ = 0}. */
  private static final Dataset CLASSES =
      Dataset.of(
          Samples.of(Tensor.wrap(new double[] {2, 1, 3, -1, -2, 1, -3, -1}, 4, 2)), 7, 7, 4, 4);

  /** The rows (1, 0), (0, 1), (1, 1) and (2, 1), whose target is {@code 2a − 3b + 5}. */
  private static final double[] TARGET = {7, 2, 4, 6};

  private static SparseMatrix rows(int a, int b) {
    return SparseMatrix.wrap(
        b + 1,
        new int[] {0, 1, 2, 4, 6},
        new int[] {a, b, a, b, a, b},
        new double[] {1, 1, 1, 1, 2, 1});
  }

  private static Samples dense() {
    return Samples.of(Tensor.wrap(new double[] {1, 0, 0, 1, 1, 1, 2, 1}, 4, 2));
  }

  @Test
  void everyClassifierPredictsItsLabels() {
    SvmModel kernel = Svm.classifier(CLASSES).cost(10).solve().solution();
    try (Predictor predictor = kernel.predictor(OPTIONS)) {
      for (Model model :
          List.of(
              kernel,
              predictor,
              Linear.of(CLASSES).solve().solution(),
              MarginSvm.hardMargin(CLASSES).solve().solution())) {
        assertThat(model.labels()).containsExactly(7, 4);
        assertThat(model.predict(CLASSES.samples())).containsExactly(7, 7, 4, 4);
      }
    }
  }

  @Test
  void everyRegressorPredictsNumbers() {
    Dataset data = Dataset.of(dense(), TARGET);
    for (Model model :
        List.of(
            Svm.regressor(data, 0).kernel(SvmKernel.linear()).cost(1000).solve().solution(),
            Linear.of(data)
                .type(LinearType.SQUARED_SVR)
                .tube(0)
                .cost(1e4)
                .bias(1)
                .epsilon(1e-8)
                .solve()
                .solution(),
            Regression.of(data).solve().solution())) {
      assertThat(model.labels()).isEmpty();
      assertThat(model.predict(data.samples())).containsExactly(TARGET, within(0.01));
    }
  }

  @Test
  void logisticRegressionPredictsTheLogOddsOfTheLargerLabel() {
    // Three in four are positive where the feature is 1, and one in two where it is 0.
    Samples x = Samples.of(Tensor.wrap(new double[] {1, 1, 1, 1, 0, 0}, 6, 1));
    Model model =
        Regression.of(Dataset.of(x, 7, 7, 7, 4, 7, 4)).loss(Loss.logistic()).solve().solution();
    assertThat(model.labels()).isEmpty();
    assertThat(model.predict(x.select(0, 5)))
        .containsExactly(new double[] {Math.log(3), 0}, within(0.01));
  }

  @Test
  void regressionMatchesFeaturesByIndexHoweverTheyAreStored() {
    List<Samples> forms = List.of(dense(), Samples.of(rows(0, 1)), Samples.indexed(rows(1, 2)));
    for (Samples training : forms) {
      RegressionModel model = Regression.of(Dataset.of(training, TARGET)).solve().solution();
      assertThat(model.firstIndex()).isEqualTo(1);
      assertThat(model.coefficients()).containsExactly(new double[] {2, -3}, within(1e-9));
      for (Samples test : forms) {
        assertThat(model.predict(test)).containsExactly(TARGET, within(1e-9));
      }
      // It has never seen the features 0 and 9.
      assertThat(model.predict(Samples.indexed(rows(0, 9)))).containsOnly(model.intercept());
    }
  }

  @Test
  void featureZeroGetsACoefficientInEveryKindOfFit() {
    Samples points = Samples.indexed(rows(0, 1));
    Regression problem = Regression.of(Dataset.of(points, TARGET));
    for (RegressionModel model :
        List.of(
            problem.solve().solution(),
            problem
                .penalty(Penalty.ridge())
                .alpha(1e-9)
                .pathLength(2)
                .path(OPTIONS)
                .solution()
                .model(1),
            problem.crossValidate(4, OPTIONS).solution().model(0))) {
      assertThat(model.firstIndex()).isZero();
      assertThat(model.predict(points)).containsExactly(TARGET, within(1e-3));
      assertThat(model.withFirstIndex(1).predict(dense())).containsExactly(TARGET, within(1e-3));
      assertThatIllegalArgumentException().isThrownBy(() -> model.withFirstIndex(2));
    }
  }

  @Test
  void regressionRefusesPointsWithoutFeatures() {
    SparseMatrix empty = SparseMatrix.wrap(1, new int[3], new int[0], new double[0]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Regression.of(Dataset.of(Samples.indexed(empty), 1, 2)))
        .withMessage("There are no features to fit.");
  }
}
