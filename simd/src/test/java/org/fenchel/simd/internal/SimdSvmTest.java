package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("native-width")
class SimdSvmTest extends SvmContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 3000})
  void anyNumberOfThreadsGivesTheSameBits(int features) {
    Svm problem =
        Svm.classifier(dataset(clouds(1500, features, 50, 3), 3)).kernel(SvmKernel.rbf(0.02));
    Result<SvmModel> one = problem.solve(options().threads(1));
    for (int threads : new int[] {2, 5}) {
      Result<SvmModel> several = problem.solve(options().threads(threads));
      assertThat(several.solution()).usingRecursiveComparison().isEqualTo(one.solution());
      assertThat(several.lowerBound()).isEqualTo(one.lowerBound());
    }
  }
}
