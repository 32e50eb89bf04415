package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;

class ReferenceLandmarkTest extends LandmarkContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  private static Dataset clouds(int count, int classes) {
    return SvmContract.dataset(SvmContract.clouds(count, 5, 5, classes), classes);
  }

  @Test
  void theLinearKernelNeedsOneLandmarkAFeatureAndGivesTheLinearModel() {
    Dataset data = clouds(200, 2);
    Options tight = options().tolerance(1e-9);

    Result<SvmModel> result =
        Svm.classifier(data).kernel(SvmKernel.linear()).landmarks(50).solve(tight);

    assertThat(result.solution().supportRows()).hasSize(5);
    assertThat(result.objective())
        .isCloseTo(
            Linear.of(data).type(LinearType.SQUARED_HINGE).bias(1).solve(tight).objective(),
            withinPercentage(1e-6));
  }

  @Test
  void landmarksSpreadOverPointsThatRepeatAndReachARareClass() {
    double[] x = new double[1000];
    double[] labels = new double[1000];
    Arrays.setAll(x, i -> i < 990 ? 3 * (i % 7) : 100 + 3 * i);
    Arrays.setAll(labels, i -> i < 990 ? 0 : 1);
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(x, 1000, 1)), labels);

    SvmModel model = Svm.classifier(data).landmarks(22).solve(options()).solution();

    // The shares are as √990 to √10, and the first class has only seven different points.
    assertThat(model.supportCounts()).containsExactly(7, 2);
  }

  /** The first column is noise of some size, and the second decides the class. */
  private static Dataset withLargeColumn(double size) {
    Random random = new Random(1);
    double[] x = new double[400];
    Arrays.setAll(
        x,
        k ->
            k % 2 == 0
                ? size * (1 + random.nextDouble())
                : k % 4 - 2 + 0.1 * random.nextGaussian());
    return Dataset.of(
        Samples.of(Tensor.wrap(x, 200, 2)),
        IntStream.range(0, 200).mapToDouble(i -> i % 2).toArray());
  }

  @Test
  void aLargeColumnHidesNoOtherOrElseThereIsAWarning() {
    Dataset data = withLargeColumn(4e3);

    Result<SvmModel> result =
        Svm.classifier(data).kernel(SvmKernel.linear()).landmarks(20).solve(options());

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.solution().predict(data.samples())).containsExactly(data.labels());
    for (double size : new double[] {1e9, 1e153}) {
      assertThat(
              Svm.classifier(withLargeColumn(size))
                  .kernel(SvmKernel.linear())
                  .landmarks(20)
                  .solve(options())
                  .warnings())
          .anyMatch(warning -> warning.startsWith("Rounding hides"));
    }
  }

  @Test
  void aNearlyFlatKernelWithALargeCostIsSteeredInDoubles() {
    Result<SvmModel> result =
        Svm.classifier(clouds(300, 2))
            .kernel(SvmKernel.rbf(3e-5))
            .cost(1e5)
            .landmarks(100)
            .solve(options());

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.precision()).isEqualTo(Precision.F64);
  }

  @Test
  void pointsThatAreAllZeroLeaveOnlyTheBias() {
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(new double[4], 4, 1)), 1, 1, 1, -1);

    Result<SvmModel> result =
        Svm.classifier(data)
            .kernel(SvmKernel.linear())
            .landmarks(4)
            .solve(options().tolerance(1e-9));

    // b²/2 + 3(1 − b)² + (1 + b)² is least at 4/9.
    assertThat(result.solution().rho()[0]).isCloseTo(-4.0 / 9, within(1e-6));
    assertThat(result.solution().predict(new double[] {7})).isEqualTo(1);
  }

  @Test
  void theMatrixOfAllPointsAndLandmarksIsNeverHeld() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Svm problem =
        Svm.classifier(SvmContract.dataset(SvmContract.clouds(60_000, 2, 2, 2), 2))
            .kernel(SvmKernel.rbf(3))
            .landmarks(150);
    long before = threads.getCurrentThreadAllocatedBytes();

    problem.solve(options().threads(1).maxIterations(0).precision(Precision.F64));

    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(60_000L * 150 * Double.BYTES / 2);
  }

  @Test
  void aSolveThatIsCutAnywhereReportsATrueBoundAndHasAModel() {
    Dataset data = clouds(3000, 2);
    Svm problem = Svm.classifier(data).landmarks(100);
    double optimum = problem.solve(options()).objective();
    for (int questions = 0; questions < 24; questions += 3) {
      AtomicInteger left = new AtomicInteger(questions);
      Result<SvmModel> result =
          problem.solve(options().cancellation(() -> left.getAndDecrement() <= 0));

      assertThat(result.status()).isEqualTo(Status.CANCELLED);
      assertThat(result.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum);
      double loss = 0;
      try (Predictor predictor = result.solution().predictor(options().precision(Precision.F64))) {
        double[][] values = predictor.decisionValues(data.samples());
        for (int i = 0; i < values.length; i++) {
          loss += Math.pow(Math.max(0, 1 - (i % 2 == 0 ? 1 : -1) * values[i][0]), 2);
        }
      }
      assertThat(result.objective()).isBetween(loss * (1 - 1e-9), 1.1 * loss);
    }
  }

  @Test
  void whatCannotHaveLandmarksIsRefused() {
    Dataset data = clouds(30, 3);

    assertThatIllegalArgumentException().isThrownBy(() -> Svm.classifier(data).landmarks(-1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.oneClass(data, 0.5).landmarks(5))
        .withMessageContaining("C-SVC");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.classifier(data).kernel(SvmKernel.sigmoid(1, 0)).landmarks(5).solve())
        .withMessageContaining("RBF");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.classifier(data).landmarks(2).solve())
        .withMessageContaining("3 classes");
  }
}
