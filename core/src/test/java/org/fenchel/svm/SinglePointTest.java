package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.fenchel.data.Model;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SinglePointTest {
  private static final double[][] DENSE = SvmContract.clouds(90, 6, 6, 3);
  private static final double[][] SPARSE = SvmContract.clouds(90, 2000, 4, 3);

  static Stream<Arguments> models() {
    Dataset three = SvmContract.dataset(DENSE, 3);
    Dataset two = SvmContract.dataset(DENSE, 2);
    Dataset wide = SvmContract.dataset(SPARSE, 3);
    return Stream.of(
        Arguments.of(Svm.classifier(three).solve().solution(), DENSE),
        Arguments.of(Svm.classifier(wide).kernel(SvmKernel.rbf(0.1)).solve().solution(), SPARSE),
        Arguments.of(
            Svm.regressor(wide, 0.1).kernel(SvmKernel.polynomial(2, 0.1, 1)).solve().solution(),
            SPARSE),
        Arguments.of(
            Svm.regressor(three, 0.1).kernel(SvmKernel.linear()).solve().solution(), DENSE),
        Arguments.of(
            Svm.regressor(three, 0.1).kernel(SvmKernel.rbf(1e7)).solve().solution(), DENSE),
        Arguments.of(Linear.of(three).bias(1).solve().solution(), DENSE),
        Arguments.of(Linear.of(wide).type(LinearType.SQUARED_SVR).solve().solution(), SPARSE),
        Arguments.of(MarginSvm.softMargin(two, 0.1).solve().solution(), DENSE),
        Arguments.of(
            RegressionModel.of(new double[] {1, 0, -2, 3}, 5, Loss.squared(), Penalty.lasso(), 1)
                .withFirstIndex(0),
            DENSE));
  }

  /** A point may be shorter than the model, or longer. */
  @ParameterizedTest
  @MethodSource("models")
  void onePointGetsWhatItWouldInABatch(Model model, double[][] points) {
    for (int extra : new int[] {0, -3, 2}) {
      double[][] cut =
          Arrays.stream(points)
              .map(x -> Arrays.copyOf(x, x.length + extra))
              .toArray(double[][]::new);
      cut[5][cut[5].length - 1] = 0.75;
      double[] expected = model.predict(SvmContract.dataset(cut, 1).samples());

      assertThat(Arrays.stream(cut).parallel().mapToDouble(model::predict).toArray())
          .containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void aPrecomputedModelTakesKernelValues() {
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(new double[] {1, 0, 0, 1}, 2, 2)), 3, 4);
    SvmModel model = Svm.classifier(data).kernel(SvmKernel.precomputed()).solve().solution();

    assertThat(model.predict(new double[] {0.2, 0.6})).isEqualTo(4);
    assertThat(model.predict(new double[] {0.6, 0.2})).isEqualTo(3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(new double[] {1}))
        .withMessageContaining("up to index 2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(new double[] {1, Double.NaN}))
        .withMessageContaining("NaN");
  }
}
