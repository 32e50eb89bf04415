package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.KernelLaunch;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaSvmTest extends SvmContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  private static Svm problem(int count, int features, int classes) {
    return Svm.classifier(dataset(clouds(count, features, features, classes), classes));
  }

  @Test
  void aRoundMovesUnderAKilobyte() {
    Dataset dense = dataset(clouds(600, 50, 50, 2), 2);
    Dataset sparse = dataset(clouds(600, 3000, 4, 2), 2);
    for (Svm problem :
        List.of(Svm.classifier(dense), Svm.classifier(sparse), Svm.nuRegressor(dense, 0.5))) {
      assertThat(
              Cost.transfersBetween(
                  "SolveWorkingSet", () -> problem.solve(options().maxIterations(6))))
          .hasSize(5)
          .allMatch(bytes -> bytes < 1000);
    }
  }

  @Test
  void theCacheSparesProductsAndFollowsTheFreeMemoryUnlessItIsGiven() {
    Svm problem = problem(700, 50, 2).cost(10);
    Function<Svm, Double> flops =
        svm -> {
          double[] sum = {0};
          Cost.observe(
              launch ->
                  sum[0] +=
                      launch.kernel().contains("GramProduct") && launch.precision() == Precision.F32
                          ? launch.flops()
                          : 0,
              () ->
                  assertThat(svm.solve(options().device(0)).status()).isEqualTo(Status.CONVERGED));
          return sum[0];
        };
    double everyRowOnce = 2.0 * 700 * 700 * 50;
    assertThat(flops.apply(problem)).isLessThanOrEqualTo(everyRowOnce);
    assertThat(flops.apply(problem.cacheMegabytes(0.2))).isGreaterThan(2 * everyRowOnce);
    StandIn.setMemory(0, 2_500_000);
    assertThat(flops.apply(problem)).isGreaterThan(everyRowOnce);
    assertThat(problem.cacheMegabytes(100).solve(options().device(0)).warnings())
        .anyMatch(warning -> warning.contains("to fit the GPU"));
  }

  @Test
  void pairsInStreamsOfTheirOwnGiveTheSameBits() {
    Svm problem = problem(1200, 45, 3);
    Result<SvmModel> inTurn = problem.solve(options().threads(1));
    Result<SvmModel> sideBySide = problem.solve(options().threads(3));
    assertThat(sideBySide.backend()).isEqualTo(Backend.CUDA);
    assertThat(sideBySide.objective()).isEqualTo(inTurn.objective());
    assertThat(sideBySide.solution().rho()).isEqualTo(inTurn.solution().rho());
    assertThat(inTurn.objective())
        .isCloseTo(
            problem.solve(options().backend(Backend.REFERENCE)).objective(), withinPercentage(0.1));
  }

  /** With features of very different sizes, SMO alone takes millions of steps. */
  @Test
  void theHostTakesOverSetsInWhichSmoCrawls() {
    double[][] points = clouds(600, 4, 4, 2);
    Arrays.stream(points).forEach(point -> point[3] *= 300);
    Svm problem = Svm.classifier(dataset(points, 2)).kernel(SvmKernel.linear()).cost(10);
    List<KernelLaunch> launches = new ArrayList<>();
    Cost.observe(
        launches::add,
        () -> {
          Result<SvmModel> result = problem.solve(options().tolerance(1e-4));
          assertThat(result.status()).isEqualTo(Status.CONVERGED);
          assertThat(
                  launches.stream()
                      .filter(launch -> launch.kernel().equals("SolveWorkingSet"))
                      .count())
              .isBetween(1L, result.iterations() - 1);
        });
  }

  @Test
  void lanesAndCachesGiveWayOnACrowdedGpu() {
    Svm problem = problem(1600, 200, 4);
    Options options = options().device(0).threads(6);
    StandIn.setMemory(0, 6 << 20);
    Result<SvmModel> crowded = problem.solve(options);
    StandIn.setMemory(0, StandIn.MEMORY);
    assertThat(crowded.status()).isEqualTo(Status.CONVERGED);
    assertThat(crowded.iterations()).isLessThan(2 * problem.solve(options).iterations());
  }

  @Test
  void solvesThatStartTogetherShareTheMemoryForTheirCaches() {
    Svm problem = problem(1500, 45, 2);
    StandIn.setMemory(0, 20 << 20);
    List<CompletableFuture<Result<SvmModel>>> solves =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> problem.solve(options().device(0).maxIterations(2)),
                        task -> new Thread(task).start()))
            .limit(3)
            .toList();
    assertThat(solves).allMatch(solve -> solve.join().iterations() == 2);
  }

  @Test
  void targetsBelowTheRangeOfFloatsConverge() {
    Dataset plain = dataset(clouds(600, 5, 5, 2), 2);
    double[] tiny = new Random(1).doubles(600, -3e-42, 3e-42).toArray();
    Svm problem = Svm.regressor(Dataset.of(plain.samples(), tiny), 0).cost(1e-42).epsilon(1e-45);
    assertThat(problem.solve(options().maxIterations(100)).status()).isEqualTo(Status.CONVERGED);
  }
}
