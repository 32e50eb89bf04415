package org.fenchel.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;

/** A model gives each of several threads what it gives one alone. */
class SharedModelsTest {
  private static final int THREADS = 6;

  /** The threads go first, so that they also meet anything that is filled on first use. */
  private static void assertShareable(IntFunction<Object> answer) throws Exception {
    List<Callable<List<Object>>> tasks = new ArrayList<>();
    for (int t = 0; t < THREADS; t++) {
      int first = 1000 * t;
      tasks.add(() -> IntStream.range(first, first + 1000).mapToObj(answer).toList());
    }
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      List<Future<List<Object>>> together = pool.invokeAll(tasks);
      for (int t = 0; t < THREADS; t++) {
        assertThat(together.get(t).get()).isEqualTo(tasks.get(t).call());
      }
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aPathAndItsModels() throws Exception {
    Planted data = Planted.of(50, 20, 1, Loss.squared());
    RegressionPath path =
        data.dense()
            .penalty(Penalty.lasso())
            .pathLength(7)
            .crossValidate(3, 0, Options.defaults())
            .solution();
    assertShareable(
        k -> {
          double[] row = Arrays.copyOfRange(data.x(), k % 50 * 20, k % 50 * 20 + 20);
          RegressionModel model = path.model(k % 7);
          SparseMatrix sparse =
              SparseMatrix.wrap(20, new int[] {0, 20}, IntStream.range(0, 20).toArray(), row);
          // What a caller does to an array that it was given is its own affair.
          Arrays.fill(model.coefficients(), k);
          return List.of(
              model.predict(Tensor.wrap(row, 1, 20))[0],
              model.predict(sparse)[0],
              path.error(k % 7),
              path.chosen());
        });
  }

  @Test
  void aCompletedMatrix() throws Exception {
    Entries.Builder entries = Entries.builder();
    for (int e = 0; e < 400; e += 1 + e % 3) {
      entries.add("r" + e / 20, "c" + e % 20, Math.sin(e / 20) * (e % 20));
    }
    CompletedMatrix fit = Completion.of(entries.build()).lambda(0.5).solve().solution();
    assertShareable(
        k -> {
          Arrays.fill(fit.rowFactor("r" + k % 20), k);
          return List.of(
              fit.predict("r" + k % 21, "c" + k % 23),
              fit.singularValues()[0],
              fit.rmse(fit.known()));
        });
  }
}
