package org.fenchel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.regression.Regression;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;

/** A problem takes its seed from {@code seed} and its method from {@code using}. */
class SeedAndMethodTest {
  private static final Options OPTIONS = Options.defaults();

  private static Dataset noise() {
    SplittableRandom random = new SplittableRandom(3);
    Tensor x = Tensor.wrap(random.doubles(60).toArray(), 30, 2);
    return Dataset.of(Samples.of(x), random.doubles(30).toArray());
  }

  private static void assertSeeded(Object unseeded, long standard, LongFunction<Object> seeded) {
    assertThat(seeded.apply(standard)).isEqualTo(unseeded);
    assertThat(seeded.apply(42)).isEqualTo(seeded.apply(42)).isNotEqualTo(unseeded);
  }

  @Test
  void seedChoosesTheFoldsOfAKernelSvm() {
    Svm problem = Svm.regressor(noise(), 0.1);
    assertSeeded(
        problem.crossValidate(3, OPTIONS).solution().predictions(),
        0,
        seed -> problem.seed(seed).cost(1).crossValidate(3, OPTIONS).solution().predictions());
  }

  @Test
  void seedChoosesTheFoldsOfALinearModel() {
    Linear problem = Linear.of(noise()).type(LinearType.SQUARED_SVR);
    assertSeeded(
        problem.crossValidate(3, OPTIONS).solution().predictions(),
        1,
        seed -> problem.seed(seed).cost(1).crossValidate(3, OPTIONS).solution().predictions());
    Linear narrow = problem.tube(0.01).cost(1);
    assertSeeded(
        narrow.search(3, OPTIONS).solution().best().scores().meanSquaredError(),
        1,
        seed -> narrow.seed(seed).search(3, OPTIONS).solution().best().scores().meanSquaredError());
  }

  @Test
  void seedChoosesTheFoldsOfARegression() {
    Regression problem = Regression.of(noise());
    assertSeeded(
        problem.crossValidate(3, OPTIONS).solution().error(0),
        0,
        seed -> problem.seed(seed).alpha(0).crossValidate(3, OPTIONS).solution().error(0));
    assertThat(problem.seed(7).crossValidate(3, OPTIONS).solution().error(0))
        .isEqualTo(problem.seed(8).crossValidate(3, 7, OPTIONS).solution().error(0));
  }

  @Test
  void seedChoosesTheEntriesThatValidateLambda() {
    SplittableRandom random = new SplittableRandom(5);
    Entries.Builder known = Entries.builder();
    for (int i = 0; i < 12; i++) {
      for (int j = 0; j < 12; j++) {
        known.add("r" + i, "c" + j, Math.sin(i) * Math.cos(j) + 0.1 * random.nextGaussian());
      }
    }
    Completion problem = Completion.of(known.build());
    assertSeeded(
        problem.solve().solution().lambda(),
        0x5eed,
        seed -> problem.seed(seed).center(false).solve().solution().lambda());
  }

  @Test
  void usingChoosesAProgramsMethodAndOutlastsOtherSetters() {
    SparseMatrix sum =
        SparseMatrix.wrap(2, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
    for (ProgramMethod method : List.of(ProgramMethod.SIMPLEX, ProgramMethod.PDHG)) {
      Program program =
          Program.minimize(1, 2)
              .using(method)
              .within(0, 5)
              .subjectTo(sum, new double[] {3}, new double[] {4})
              .named(List.of("a", "b"), List.of("sum"));
      assertThat(program.solve().objective()).isCloseTo(3, within(1e-2));
      assertThat(program.solve().method()).contains(method.toString());
      assertThat(program.solve(OPTIONS).method()).contains(method.toString());
      assertThat(program.solve(ProgramMethod.INTERIOR, OPTIONS).method()).contains("interior");
    }
  }
}
