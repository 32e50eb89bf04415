package org.fenchel.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Diagonal matrices, whose eigenvalues and eigenvectors are plain to see. */
class LanczosTest {
  private static final int SIZE = 500;

  private final Workspace workspace = Router.open(Backend.REFERENCE, 1);
  private final Site site = new Site(workspace, Precision.F64);

  @AfterEach
  void close() {
    workspace.close();
  }

  private Lanczos<Dense> started(IntToDoubleFunction eigenvalue, int steps, long seed) {
    Lanczos<Dense> lanczos =
        new Lanczos<>(
            (x, beta, y) -> {
              for (int i = 0; i < SIZE; i++) {
                y.set(i, eigenvalue.applyAsDouble(i) * x.get(i) + beta * y.get(i));
              }
            },
            site.zeros(SIZE),
            site.zeros(SIZE),
            steps,
            1e-12);
    lanczos.start(site.gaussian(Space.vector(SIZE), new SplittableRandom(seed)));
    return lanczos;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-100, 1, 1e100})
  void boundsEncloseTheEigenvalueAtEveryStepAndMeet(double largest) {
    for (long seed = 0; seed < 3; seed++) {
      Lanczos<Dense> lanczos =
          started(i -> largest * (1 - Math.sqrt(i / (double) SIZE)), 200, seed);
      while (lanczos.canStep()) {
        lanczos.step();
        assertThat(lanczos.lowerBound() / largest).isLessThanOrEqualTo(1 + 1e-12);
        assertThat(lanczos.upperBound(1e-9, 10 * largest) / largest).isGreaterThanOrEqualTo(1);
      }
      assertThat(lanczos.steps()).isEqualTo(200);
      assertThat(lanczos.lowerBound() / largest).isCloseTo(1, within(1e-10));
      assertThat(lanczos.upperBound(1e-9, 10 * largest) / largest).isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void takesAStepForEachDistinctEigenvalue(int distinct) {
    Lanczos<Dense> lanczos = started(i -> i % distinct, 50, 1);
    while (lanczos.canStep()) {
      lanczos.step();
    }
    assertThat(lanczos.isExhausted()).isTrue();
    assertThat(lanczos.steps()).isEqualTo(distinct);
    assertThat(lanczos.lowerBound()).isCloseTo(distinct - 1, within(1e-12));
  }

  @Test
  void blocksFindBothVectorsOfADoubleEigenvalue() {
    BiConsumer<Dense, Dense> product =
        (rows, images) -> {
          for (int e = 0; e < rows.length(); e++) {
            images.set(e, rows.get(e) / Math.max(1, e % SIZE));
          }
        };
    double[] found = new BlockLanczos(SIZE, 3, block -> product, workspace).find();
    // The first two rows are an orthonormal basis of the first two axes, and the third is the next.
    assertThat(Math.abs(found[0] * found[SIZE + 1] - found[1] * found[SIZE]))
        .isCloseTo(1, within(1e-9));
    assertThat(Math.abs(found[2 * SIZE + 2])).isCloseTo(1, within(1e-9));
  }
}
