package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.operator.Operators.dense;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Psf;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;

/** What a program that embeds Fenchel may count on. */
public abstract class HostContract {
  protected abstract Options options();

  private static Tensor noise(long seed, int... shape) {
    return Tensor.wrap(
        new SplittableRandom(seed).doubles(Shape.of(shape).size(), -1, 1).toArray(), shape);
  }

  /** One problem of each family, which every call shares. */
  private static Map<String, Function<Options, Result<?>>> problems(int side) {
    Tensor x = noise(1, 3 * side, side);
    double[] y = noise(2, 3 * side).toDoubleArray();
    Dataset points = Dataset.of(Samples.of(x), Arrays.stream(y).map(Math::signum).toArray());
    Map<String, Function<Options, Result<?>>> all = new LinkedHashMap<>();
    all.put("denoise", Denoise.totalVariation(x).lambda(0.3)::solve);
    all.put("deblur", Deblur.totalVariation(x, Psf.disk(1)).lambda(0.1)::solve);
    all.put("svm", Svm.classifier(points).cost(10)::solve);
    all.put("linear", Linear.of(points).type(LinearType.LOGISTIC)::solve);
    all.put("lasso", Regression.of(x, y).penalty(Penalty.lasso()).alpha(0.001)::solve);
    all.put(
        "composed", Problem.minimize(leastSquares(dense(x), Tensor.wrap(y))).plus(l1(0.1))::solve);
    return all;
  }

  private static List<Object> essence(Result<?> result) {
    return List.of(result.status(), result.iterations(), result.objective(), result.lowerBound());
  }

  @Test
  void manySolvesAtOnceGiveWhatEachGivesAlone() throws Exception {
    Options options = options().threads(2).maxIterations(30);
    ExecutorService pool = Executors.newFixedThreadPool(6);
    try {
      List<Callable<List<Object>>> solves = new ArrayList<>();
      List<List<Object>> alone = new ArrayList<>();
      for (Function<Options, Result<?>> problem : problems(side()).values()) {
        solves.addAll(Collections.nCopies(3, () -> essence(problem.apply(options))));
        alone.addAll(Collections.nCopies(3, essence(problem.apply(options))));
      }
      List<List<Object>> together = new ArrayList<>();
      for (Future<List<Object>> solve : pool.invokeAll(solves)) {
        together.add(solve.get());
      }
      assertThat(together).isEqualTo(alone);
    } finally {
      pool.shutdownNow();
    }
  }

  /** Large enough for kernels to use several threads, where that does not take too long. */
  protected int side() {
    return 160;
  }

  @Test
  void interruptingTheThreadCancelsItsSolve() {
    Thread caller = Thread.currentThread();
    Options interrupted = options().tolerance(1e-12).progress(checkpoint -> caller.interrupt());
    problems(24)
        .forEach(
            (name, problem) -> {
              Status status = problem.apply(interrupted).status();
              assertThat(Thread.interrupted()).as("the interrupt outlives " + name).isTrue();
              assertThat(status).as(name).isEqualTo(Status.CANCELLED);
            });
  }

  /** Subclasses check afterwards that their native memory is all freed. */
  @Test
  void tenThousandSolvesLeaveNoThreadsBehind() {
    List<Function<Options, Result<?>>> problems = List.copyOf(problems(3).values());
    Options options = options().threads(2).maxIterations(2);
    problems.forEach(problem -> problem.apply(options));
    int threads = ManagementFactory.getThreadMXBean().getThreadCount();

    for (int solve = 0; solve < 10_000; solve++) {
      assertThat(problems.get(solve % problems.size()).apply(options).objective()).isFinite();
    }
    // A helper or the thread that warms loops up may start late, but only once.
    assertThat(ManagementFactory.getThreadMXBean().getThreadCount())
        .isLessThanOrEqualTo(threads + 2);
  }
}
