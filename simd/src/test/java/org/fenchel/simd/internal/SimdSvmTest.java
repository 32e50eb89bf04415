package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.Validation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("native-width")
class SimdSvmTest extends SvmContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 3000})
  void anyNumberOfThreadsGivesTheSameBits(int features) {
    Svm problem =
        Svm.classifier(dataset(clouds(1500, features, 50, 3), 3)).kernel(SvmKernel.rbf(0.02));
    Result<SvmModel> one = problem.solve(options().threads(1));
    for (int threads : new int[] {2, 5}) {
      Result<SvmModel> several = problem.solve(options().threads(threads));
      assertThat(several.solution()).usingRecursiveComparison().isEqualTo(one.solution());
      assertThat(several.lowerBound()).isEqualTo(one.lowerBound());
    }
  }

  /** Returns a model's coefficients and biases, and the values of its checks. */
  private static double[] numbers(Result<SvmModel> result) {
    SvmModel model = result.solution();
    int others = model.labels().length - 1;
    return Stream.of(
            IntStream.range(0, model.supportRows().length * others)
                .mapToDouble(k -> model.coefficient(k / others, k % others)),
            Arrays.stream(model.rho()),
            result.history().stream()
                .flatMapToDouble(at -> DoubleStream.of(at.part(), at.iteration(), at.objective())))
        .flatMapToDouble(part -> part)
        .toArray();
  }

  /** With 300 features rows are cached, and shared as far as the memory goes. */
  static Stream<Svm> pairsSideBySide() {
    Svm five = Svm.classifier(dataset(clouds(1000, 300, 300, 5), 5));
    return Stream.of(
        five,
        five.cacheMegabytes(1.6),
        five.landmarks(60),
        Svm.classifier(dataset(clouds(600, 70, 70, 70), 70)));
  }

  @ParameterizedTest
  @MethodSource("pairsSideBySide")
  void pairsSideBySideGiveTheSameBitsAndChecks(Svm problem) {
    Result<SvmModel> one = problem.solve(options().threads(1));
    Result<Validation> folds = problem.crossValidate(2, options().threads(1));
    for (int threads : new int[] {2, 5}) {
      Result<SvmModel> several = problem.solve(options().threads(threads));
      assertThat(numbers(several)).isEqualTo(numbers(one));
      assertThat(problem.crossValidate(2, options().threads(threads)).objective())
          .isEqualTo(folds.objective());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 3000})
  void predictingOnePointLeavesAlmostNoGarbage(int features) {
    double[][] points = clouds(300, features, 50, 3);
    SvmModel model = Svm.classifier(dataset(points, 3)).solve(options()).solution();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    model.predict(points[0]);
    long least = Long.MAX_VALUE;
    for (double[] point : points) {
      long before = threads.getCurrentThreadAllocatedBytes();
      model.predict(point);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isLessThan(200);
  }
}
