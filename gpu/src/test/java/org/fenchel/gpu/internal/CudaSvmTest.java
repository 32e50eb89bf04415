package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaSvmTest extends SvmContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  @Test
  void kernelRowsAndTheirCacheStayOnTheDevice() {
    int count = 1500;
    int features = 260;
    Svm problem = Svm.classifier(dataset(clouds(count, features, features, 2), 2));
    int rounds = 4;
    int workingSet = 128;
    Options options = options().precision(Precision.F32).maxIterations(rounds);
    StandIn.takePeakBytes(0);
    problem.cacheMegabytes(0.2).solve(options);
    long withoutCache = StandIn.takePeakBytes(0);
    long uploaded = StandIn.bytesUploaded();
    long downloaded = StandIn.bytesDownloaded();
    assertThat(problem.cacheMegabytes(20).solve(options).iterations()).isEqualTo(rounds);
    long rowsOfOneRound = (long) workingSet * count * Float.BYTES;
    assertThat(StandIn.takePeakBytes(0) - withoutCache).isGreaterThan(rowsOfOneRound);
    // Down come the working set's own block and the scores; up go the points, in both precisions.
    assertThat(StandIn.bytesDownloaded() - downloaded)
        .isLessThan((rounds + 1L) * (workingSet * workingSet * Float.BYTES + count * Double.BYTES));
    assertThat(StandIn.bytesUploaded() - uploaded)
        .isLessThan((long) count * features * (Float.BYTES + Double.BYTES) + rowsOfOneRound / 4);
  }
}
