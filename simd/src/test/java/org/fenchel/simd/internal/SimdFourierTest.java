package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Filters;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.simd.internal.loop.Warmup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the contract's small cases leave out: arrays beyond the cache, and the steady state. */
@Tag("native-width")
class SimdFourierTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @AfterEach
  void restore() {
    Warmup.setMode(Warmup.Mode.ADAPTIVE);
  }

  @Test
  void anArrayBeyondTheCacheMatches() {
    Warmup.setMode(Warmup.Mode.WIDE);
    new SimdContractTest()
        .check(
            "a large real transform",
            32,
            arena -> {
              Dense x = arena.array(1080, 1001);
              Fourier plan = Fourier.real(x.shape(), arena.precision(), arena.workspace());
              Shape shape = plan.spectrumShape();
              Tensor spectrum = arena.blocks(2, shape.extent(0), shape.extent(1));
              plan.forward(x, spectrum);
              Fourier.multiply(spectrum, spectrum, false, spectrum);
              plan.inverse(spectrum, 1.0 / x.length(), x);
              arena.expect(x);
            });
  }

  @ParameterizedTest
  @CsvSource({"1, 4099", "1, 4096", "67, 96"})
  void laterCallsAllocateNoScratch(int rows, int columns) {
    // Wide loops box their vectors until they are compiled.
    Warmup.setMode(Warmup.Mode.PLAIN);
    try (Workspace workspace = Router.open(Backend.SIMD, 1)) {
      Dense x = workspace.zeros(Shape.of(rows, columns), Precision.F64);
      Dense y = workspace.zeros(x.shape(), Precision.F64);
      Dense taps = workspace.zeros(Shape.of(3, 3), Precision.F64);
      taps.fill(1);
      Fourier plan = Fourier.real(x.shape(), Precision.F64, workspace);
      Tensor spectrum =
          Tensor.ofBlocks(
              List.of(
                  workspace.zeros(plan.spectrumShape(), Precision.F64),
                  workspace.zeros(plan.spectrumShape(), Precision.F64)));
      long bytes = 0;
      for (int round = 0; round < 3; round++) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        plan.forward(x, spectrum);
        plan.inverse(spectrum, 1, x);
        Filters.convolve(x, taps, new int[2], true, y);
        Filters.analyse(x, 1, x.shape(), new double[4], y);
        bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
      }
      // A few small objects describe each call. The least scratch array here is larger.
      assertThat(bytes).isLessThan(4096);
    }
  }
}
