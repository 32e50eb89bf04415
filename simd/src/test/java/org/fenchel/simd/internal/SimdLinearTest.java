package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearContract;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("native-width")
class SimdLinearTest extends LinearContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }

  /** It has several blocks of rows, and more rows than a sample of the Hessian takes. */
  @Test
  void largeDataGivesTheSameBitsOnAnyNumberOfThreads() {
    Linear problem = Linear.of(clouds(9000, 70, 1, 5)).type(LinearType.LOGISTIC).bias(1);
    Options options = options().precision(Precision.F32).tolerance(1e-9);
    Result<LinearModel> one = problem.solve(options.threads(1));
    assertThat(one.gap().orElseThrow()).isLessThanOrEqualTo(1e-9);
    assertThat(one.iterations()).isLessThanOrEqualTo(15);
    assertThat(problem.solve(options.threads(3)).solution().weights())
        .isEqualTo(one.solution().weights());
  }
}
