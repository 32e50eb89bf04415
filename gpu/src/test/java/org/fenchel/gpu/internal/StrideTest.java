package org.fenchel.gpu.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.contract.Subject;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sizes with more tiles than the stand-in's grid has blocks, so that a block takes several. */
@ExtendWith(StandIn.class)
class StrideTest implements Subject {
  @Override
  public Workspace open(int threads) {
    StandIn.setOrder((threads - 1) % StandIn.ORDERS);
    return StandIn.open(0);
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void aLargeProductMatches(boolean transposeA, boolean transposeB) {
    check(
        "gemm",
        16,
        arena -> {
          Dense a = transposeA ? arena.array(19, 650) : arena.array(650, 19);
          Dense b = transposeB ? arena.array(641, 19) : arena.array(19, 641);
          Dense c = arena.filled(Double.NaN, 650, 641);
          Products.gemm(1.5, a, transposeA, b, transposeB, 0, c);
          arena.expect(c);
        });
  }

  @Test
  void aWideKernelMatrixMatches() {
    check(
        "gram",
        64,
        arena -> {
          Workspace workspace = arena.workspace();
          Points points = new Points(arena.array(50, 19), arena.filled(19, 50));
          Gram gram =
              workspace
                  .kernels()
                  .gram(
                      new KernelFormula(KernelFormula.Kind.RBF, 0.03, 0, 0),
                      points,
                      points,
                      workspace);
          gram.selectColumns(arena.indices(2200, 50));
          Dense sums = arena.of(new double[3 * 2200], Precision.F64, 3, 2200);
          gram.multiply(arena.indices(70, 50), arena.values(3 * 70), sums);
          arena.expect(sums);
        });
  }
}
