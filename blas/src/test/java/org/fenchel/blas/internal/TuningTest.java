package org.fenchel.blas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.machine.internal.Tuner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TuningTest {
  @Test
  void tuningTimesBothBackEndsAtEverySizeAsked(@TempDir Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    new Tuner(new Request(Backend.AUTO, 2), 2, lines::add)
        .measure()
        .write(folder.resolve("routing"));
    Timings stored = Timings.read(folder.resolve("routing"));
    assertThat(lines).hasSize(8).allSatisfy(line -> assertThat(line).contains("simd", "blas"));
    for (Backend backend : List.of(Backend.SIMD, Backend.BLAS)) {
      assertThat(stored.get(Timings.start(backend), 0)).isPositive();
      assertThat(stored.get(Timings.product(backend, Product.GEMV, Precision.F64, 1), 0))
          .isPositive();
      assertThat(stored.get(Timings.product(backend, Product.GEMM, Precision.F32, 2), 0)).isZero();
    }
  }
}
