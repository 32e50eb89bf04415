package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearContract;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(StandIn.class)
class CudaLinearTest extends LinearContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  /** Dense data, and sparse data with a factor for a preconditioner and with a diagonal. */
  @ParameterizedTest
  @CsvSource({"150, 1", "150, 0.1", "1500, 0.01"})
  void aStepOfConjugateGradientsMovesUnderAKilobyte(int features, double filled) {
    Dataset dense = clouds(400, features, filled, 3);
    Samples sparse = Samples.indexed(RowCursor.select(dense.samples(), Ranges.of(0, 400)));
    Linear problem =
        Linear.of(Dataset.of(sparse, dense.labels())).type(LinearType.LOGISTIC).cost(100).bias(1);
    List<Result<LinearModel>> results = new ArrayList<>();
    // Each step multiplies the margins by the curvatures.
    List<Long> transfers =
        Cost.transfersBetween(
            "Multiply", () -> results.add(problem.solve(options().tolerance(1e-6))));
    Result<LinearModel> result = results.get(0);
    assertThat(result.backend()).isEqualTo(Backend.CUDA);
    assertThat(result.objective())
        .isCloseTo(
            problem.solve(options().tolerance(1e-6).backend(Backend.REFERENCE)).objective(),
            withinPercentage(2e-4));
    assertThat(transfers).hasSizeGreaterThan(2 * (int) result.iterations());
    // The margins move once for each Newton step.
    assertThat(transfers.stream().filter(bytes -> bytes >= 1000))
        .hasSizeLessThanOrEqualTo((int) result.iterations());
  }
}
