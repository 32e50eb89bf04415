package org.fenchel.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.PseudoHuberLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.spark.internal.training.Objective;
import org.fenchel.spark.internal.training.OneVsRestLoss;
import org.fenchel.spark.internal.training.PartitionedTraining;
import org.fenchel.svm.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionedLossTest {
  @Test
  void aNewLossNeedsNoCodeOfSparksOwn(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("real");
    Planted.write(file, 600, 8, 1, 0);
    Dataset points = LibsvmData.read(file);
    Datafit loss = new PseudoHuberLoss();
    Result<?> alone =
        Problem.minimize(
                new FunctionHandle(loss.against(Tensor.wrap(points.labels())))
                    .composedWith(Operators.sparse(points.samples().sparse().orElseThrow()))
                    .plusQuadratic(1))
            .solve(Options.defaults().tolerance(1e-10));
    try (SparkSession session = LocalSpark.start(folder);
        PartitionedData rows =
            PartitionedData.libsvm(LocalSpark.context(session), file.toString())) {
      ElasticNet[] ridge = new ElasticNet[rows.partitions.width() + 1];
      Arrays.fill(ridge, ElasticNet.RIDGE);
      Objective objective = new Objective(OneVsRestLoss.of(loss, 1), 0, false, ridge, 0);
      TrainingTest.assertSameOptimum(
          new PartitionedTraining(rows.partitions, 1, StopRule.gap(1e-7), Options.defaults())
              .solve(objective, new double[ridge.length], null, Tensor::norm2),
          alone);
    }
  }
}
