package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.loop.Warmup;
import org.fenchel.simd.internal.matrix.TileF32;
import org.fenchel.simd.internal.matrix.TileF64;
import org.fenchel.simd.internal.tv.TvRowsF32;
import org.fenchel.simd.internal.tv.TvSums;
import org.fenchel.simd.internal.vector.ExpF32;
import org.fenchel.simd.internal.vector.LogF32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The contract suite runs wide loops mostly before they are compiled. These tests run them after.
 */
class CompiledLoopsTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<Loop> LOOPS = new ArrayList<>();

  @BeforeAll
  static void compileEveryLoop() throws Exception {
    LOOPS.addAll(SimdKernels.loops());
    // JDK 17 has no masks of two lanes, so at 128 bits only these are certain to compile.
    if (LanesF64.LANES == 2) {
      LOOPS.retainAll(
          List.of(
              TileF32.TILE,
              TileF64.TILE,
              ExpF32.EXP,
              LogF32.LOG,
              LogF32.SOFTPLUS_FROM_EXP,
              TvRowsF32.PRIMAL,
              TvRowsF32.PROJECTED_ASCENT,
              TvSums.TERMS));
    }
    Warmup.request(LOOPS.toArray(Loop[]::new));
    Warmup.await();
  }

  private static long allocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void noLoopBoxesItsVectorsAfterAMixedWorkload() {
    assertThat(LOOPS).hasSizeGreaterThanOrEqualTo(LanesF64.LANES == 2 ? 8 : 104);
    for (Loop loop : LOOPS) {
      IntConsumer warmUp = loop.warmUp();
      Runnable once = () -> warmUp.accept(Loop.WARM_UP_STEPS);
      // A loop that was sent back to the interpreter may wait long in the compiler's queue.
      for (int round = 0; round < 1000 && allocatedBy(once) > 0; round++) {
        for (int call = 0; call < 1000; call++) {
          once.run();
        }
        LockSupport.parkNanos(10_000_000);
      }
      assertThat(allocatedBy(once)).as("bytes allocated by %s", loop).isZero();
    }
  }

  @Test
  void compiledLoopsKeepTheContract() {
    SimdContractTest contract = new SimdContractTest();
    contract.useWideLoops();
    try {
      contract.arithmeticMatchesAtEveryLengthAndInPlace();
      contract.reductionsMatchAtEveryLength();
      contract.expIsAccurateOverItsWholeRange();
      contract.mapsMatchAtEveryLengthAndInPlace();
      contract.mapsMatchAtZerosInfinitiesAndNan();
      contract.largestElementIsFoundWhereverItIs();
      contract.logIsWithinTwoUlpsOverItsWholeRange();
      contract.softplusAndSigmoidKeepTheirDigitsInBothTails();
      contract.batchProductsMatch();
      contract.complexTransformsMatch();
      contract.realTransformsConvolveAlike();
      contract.complexProductsMatch();
      contract.convolutionsMatchAtEveryBorder();
      contract.waveletStepsMatchAlongEveryAxis();
      contract.groupProxesAndNormsMatch();
      contract.kernelRowsAndTheirCombinationsMatch();
      contract.symmetricProductsMatch();
      contract.smoScansChooseTheSameVariables();
      contract.totalVariationMatchesAcrossBandsAndPasses();
      contract.totalVariationOfVolumesMatchesAcrossBandsAndPasses();
    } finally {
      contract.restore();
    }
  }
}
