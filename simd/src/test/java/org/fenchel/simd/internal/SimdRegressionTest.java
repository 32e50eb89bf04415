package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("native-width")
class SimdRegressionTest extends RegressionContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBits() {
    Tensor x = Tensor.wrap(new Random(1).doubles(600 * 900).toArray(), 600, 900);
    Regression problem =
        Regression.of(x, new Random(2).doubles(600).toArray()).penalty(Penalty.lasso());
    assertThat(problem.solve(options().threads(3)).solution().coefficients())
        .isEqualTo(problem.solve(options().threads(1)).solution().coefficients());
  }
}
