package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.contract.KernelContract;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The contract must notice a kernel that has lost a barrier or a bounds guard. */
@EnabledIfEnvironmentVariable(
    named = "FENCHEL_REQUIRE_ALL",
    matches = ".*",
    disabledReason = "it rebuilds the driver for each case; set FENCHEL_REQUIRE_ALL")
@ExtendWith(StandIn.class)
class MutationTest {
  @TempDir Path folder;

  /** A child's main class, which runs one test of the contract on the child's own driver. */
  static final class Verdict implements KernelContract {
    @Override
    public Workspace open(int threads) {
      return Router.open(Backend.CUDA, threads);
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
      try {
        Verdict.class.getMethod(arguments[0]).invoke(new Verdict());
        System.out.println("passed");
      } catch (InvocationTargetException e) {
        System.out.println("failed: " + e.getCause());
      }
    }
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tile.cuh | // The panels are whole. | // Harmless. | gemmMatchesForEveryTransposition | passed
      tile.cuh | __syncthreads();  // The panels are whole. | '' | gemmMatchesForEveryTransposition | instead of
      tile.cuh | __syncthreads();  // The panels are free. | '' | gemmMatchesOnAlignedFactors | instead of
      tile.cuh | row(i) < rows && column(j) < columns | row(i) < rows && columns | gemmMatchesForEveryTransposition | the guard zone
      tree.cuh | __syncthreads();  // Every warp | // | reductionsMatchAtEveryLength | repeats bit for bit
      runs.cuh | fmaf(high, b, -product) | 0 | productsOfFloatsKeepTheDigitsAndTheRangeOfDoubles | close to
      total_variation.cuh | __syncthreads();  // The extrapolated tile is free. | '' | totalVariationIteratesAndGapsMatch | instead of
      launch.cuh | i < n; i += stride | i < (n + 31) / 32 * 32; i += stride | arithmeticMatchesAtEveryLengthAndInPlace | the guard zone
      grams.cuh | __syncthreads();  // The shares are free. | '' | kernelRowsAndTheirCombinationsMatch | instead of
      fourier.cuh | __syncthreads();  // The last substage is whole. | '' | complexTransformsMatch | instead of
      sparse.cuh | __syncthreads();  // The upper lanes have offered their sums. | '' | sparseRowsOfAnyLengthMatch | instead of
      pdhg.cuh | if (i < rows) | if (i + 1 < rows) | pdhgStepsMatch | instead of
      smo.cuh | __syncthreads();  // Every warp has named its candidate. | '' | dualRoundsReachTheOptimum | failed
      working_set.cuh | number >= cache.stored - cache.capacity | cache.capacity > 0 | dualRoundsReachTheOptimum | instead of
      """)
  void onlyADamagedKernelFails(
      String file, String original, String damaged, String test, String symptom) throws Exception {
    Path sources = folder.resolve("cuda");
    Path driver = folder.resolve("driver");
    Child.copy(Path.of("src/main/cuda"), sources, ".ptx");
    Child.copy(StandIn.FOLDER, driver, "kernels.o");
    String text = Files.readString(sources.resolve(file));
    assertThat(text).containsOnlyOnce(original);
    Files.writeString(sources.resolve(file), text.replace(original, damaged));
    Child child = new Child(folder).with("LD_LIBRARY_PATH", driver);
    child.run(
        "make", "-C", "src/test/stand-in", "CUDA=" + sources, "OUT=" + driver, "OPTIMISE=-O0");
    assertThat(child.java(Verdict.class, test)).contains(symptom);
  }
}
