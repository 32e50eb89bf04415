package org.fenchel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fenchel.Prerequisites;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.io.regression.RegressionData;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.spark.internal.rows.Block;
import org.fenchel.spark.internal.rows.Pass;
import org.fenchel.spark.internal.rows.Passes;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Training on partitions, against the quite different solvers of one machine. */
class TrainingTest {
  private static final Options TIGHT = Options.defaults().tolerance(1e-10);

  @TempDir static Path folder;
  private static SparkSession session;
  private static JavaSparkContext spark;

  @BeforeAll
  static void start() throws IOException {
    session = LocalSpark.start(folder);
    spark = LocalSpark.context(session);
    Planted.write(folder.resolve("two"), 600, 8, 1, 2);
    Planted.write(folder.resolve("three"), 900, 8, 1, 3);
    Planted.write(folder.resolve("sparse"), 900, 30, 0.15, 3);
    Planted.write(folder.resolve("wide"), 200, 40_000, 0.001, 2);
    Planted.write(folder.resolve("tall"), 75_000, 2, 1, 3);
    Planted.write(folder.resolve("real"), 600, 8, 1, 0);
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  private static PartitionedData load(Path file) throws IOException {
    return PartitionedData.libsvm(spark, file.toString());
  }

  /** The objective is the optimum to 1e-6, and no bound on the way was above it. */
  static void assertSameOptimum(Result<?> found, Result<?> alone) {
    assertThat(alone.status()).isEqualTo(Status.CONVERGED);
    assertThat(found.status()).isEqualTo(Status.CONVERGED);
    assertThat(found.backend()).isEqualTo(Backend.SIMD);
    assertThat(found.objective()).isCloseTo(alone.objective(), within(1e-6 * alone.objective()));
    for (Checkpoint check : found.history()) {
      assertThat(check.lowerBound().orElse(0)).isLessThanOrEqualTo(alone.objective() * (1 + 1e-13));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "two, 0, 1, 1, l-bfgs, 12",
    "two, 1, 10, -1, l-bfgs, 12",
    "three, 0, 1, 0.5, l-bfgs, 12",
    "sparse, 2, 1, 1, l-bfgs, 12",
    "tall, 0, 1, 1, l-bfgs, 16",
    "wide, 7, 0.05, 1, l-bfgs, 30",
    "two, 5, 0.02, 2, fista, 90",
    "three, 6, 0.02, -1, fista, 90",
    "real, 11, 1, 1, l-bfgs, 12"
  })
  void linearModelsReachTheOptimumOfOneMachine(
      String name, int number, double cost, double bias, String method, int mostIterations)
      throws IOException {
    Path file = folder.resolve(name);
    LinearType type = LinearType.of(number);
    org.fenchel.svm.Dataset points = LibsvmData.read(file);
    Result<LinearModel> alone =
        Linear.of(points)
            .type(type)
            .cost(cost)
            .bias(bias)
            .weight(1, 2)
            .weight(-1, 0.5)
            .solve(TIGHT);
    try (PartitionedData rows = load(file)) {
      Result<LinearModel> found =
          PartitionedLinear.of(rows)
              .type(type)
              .cost(cost)
              .bias(bias)
              .weight(1, 2)
              .weight(-1, 0.5)
              .solve();
      assertSameOptimum(found, alone);
      assertThat(found.gap().orElseThrow()).isLessThanOrEqualTo(1e-6);
      assertThat(found.method()).isEqualTo(method);
      assertThat(found.iterations()).isLessThanOrEqualTo(mostIterations);
      assertThat(found.solution().labels()).isEqualTo(alone.solution().labels());
      assertThat(found.solution().weights())
          .containsExactly(alone.solution().weights(), within(1e-2));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "real, squared, 1, , true, false",
    "real, squared, 0.5, , false, true",
    "real, squared, 0, , true, true",
    "real, squared, 0, 0, true, false",
    "real, huber, 0, 0.01, true, false",
    "two, logistic, 0, , true, false",
    "two, logistic, 1, 0.03, true, true",
    "wide, squared, 1, 0.04, true, false"
  })
  void regressionsReachTheOptimumOfOneMachine(
      String name,
      String lossName,
      double ratio,
      Double alpha,
      boolean intercept,
      boolean standardize)
      throws IOException {
    Path file = folder.resolve(name);
    Loss loss =
        lossName.equals("huber")
            ? Loss.huber(0.5)
            : lossName.equals("squared") ? Loss.squared() : Loss.logistic();
    RegressionData data = RegressionData.of(DataFile.of(file).read(1));
    Regression single = data.problem().loss(loss).penalty(Penalty.elasticNet(ratio));
    try (PartitionedData rows = load(file)) {
      PartitionedRegression spread =
          PartitionedRegression.of(rows).loss(loss).penalty(Penalty.elasticNet(ratio));
      if (alpha != null) {
        single = single.alpha(alpha);
        spread = spread.alpha(alpha);
      }
      if (!intercept) {
        single = single.withoutIntercept();
        spread = spread.withoutIntercept();
      }
      Result<RegressionModel> alone = (standardize ? single.standardized() : single).solve(TIGHT);
      Result<NamedModel> found = (standardize ? spread.standardized() : spread).solve();
      assertSameOptimum(found, alone);
      RegressionModel model = found.solution().model();
      assertThat(found.gap().isPresent()).isEqualTo(model.alpha() > 0);
      assertThat(model.alpha()).isCloseTo(alone.solution().alpha(), withinPercentage(1e-6));
      assertThat(model.coefficients())
          .containsExactly(alone.solution().coefficients(), within(1e-2));
      assertThat(model.nonZeros()).isEqualTo(alone.solution().nonZeros());
      assertThat(model.intercept()).isCloseTo(alone.solution().intercept(), within(1e-2));
      assertThat(found.solution().classes()).isEqualTo(data.name(alone.solution()).classes());
    }
  }

  @Test
  void publicDataNeedsFewJobs() throws IOException {
    Path file = Prerequisites.data("svm/a9a.gz");
    Result<LinearModel> alone =
        Linear.of(LibsvmData.read(file)).type(LinearType.LOGISTIC).bias(1).solve(TIGHT);
    try (PartitionedData rows = load(file)) {
      spark.setJobGroup("a9a", "");
      assertSameOptimum(
          PartitionedLinear.of(rows).type(LinearType.LOGISTIC).bias(1).solve(), alone);
      spark.clearJobGroup();
      assertThat(spark.statusTracker().getJobIdsForGroup("a9a")).hasSizeBetween(5, 20);
    }
  }

  @Test
  void columnsThatAreHugeConstantOrRepeatedDoNoHarm() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 400; i++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      text.append(1e4 * (a - b + random.nextGaussian()))
          .append(" 0:")
          .append(1e6 + a)
          .append(" 1:0.1 3:");
      text.append(1e5 * b).append(" 4:").append(1e5 * b).append('\n');
    }
    Path file = Files.writeString(folder.resolve("awkward"), text);
    Regression single = RegressionData.of(DataFile.of(file).read(1)).problem();
    try (PartitionedData rows = load(file)) {
      for (Penalty penalty : List.of(Penalty.ridge(), Penalty.lasso())) {
        Result<NamedModel> found =
            PartitionedRegression.of(rows).penalty(penalty).alpha(100).solve();
        assertSameOptimum(
            found, single.penalty(penalty).alpha(100).solve(Options.defaults().tolerance(1e-8)));
        assertThat(found.solution().features()).containsExactly("0", "1", "2", "3", "4");
      }
    }
  }

  @Test
  void aDataSetOfVectorsOrArraysGivesTheModelOfTheText() throws IOException {
    Path file = folder.resolve("two");
    org.fenchel.svm.Dataset points = LibsvmData.read(file);
    Result<LinearModel> alone = Linear.of(points).bias(1).solve(TIGHT);
    double[] values = points.samples().sparse().orElseThrow().values();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < points.samples().count(); i++) {
      double[] x = Arrays.copyOfRange(values, 8 * i, 8 * i + 8);
      rows.add(
          RowFactory.create(
              i % 2 == 0 ? Vectors.dense(x) : Vectors.dense(x).toSparse(),
              x,
              (int) points.labels()[i]));
    }
    Dataset<Row> frame = frame(rows);
    for (String column : List.of("vector", "an.array")) {
      try (PartitionedData data = PartitionedData.of(frame, column, "y")) {
        Result<LinearModel> found = PartitionedLinear.of(data).bias(1).solve();
        assertSameOptimum(found, alone);
        assertThat(found.solution().weights())
            .containsExactly(alone.solution().weights(), within(1e-2));
      }
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PartitionedData.of(frame, "y", "y"))
        .withMessageContaining("must hold spark.ml vectors");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PartitionedData.of(frame, "x", "y"))
        .withMessageContaining("no column \"x\"");
    rows.set(203, RowFactory.create(null, new double[] {1, Double.NaN}, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PartitionedData.of(frame(rows), "an.array", "y"))
        .withMessage("Partition 1, row 4: element 1 of the features is not a finite number.");
    assertThat(spark.getPersistentRDDs()).isEmpty();
  }

  @Test
  void aLargeSumGoesThroughATreeAndCountsEveryRow() {
    Dataset<Row> frame = session.range(0, 100, 1, 9).selectExpr("array(id) as x", "id as y");
    try (PartitionedData data = PartitionedData.of(frame, "x", "y")) {
      double[] x = new double[1 << 20];
      x[x.length - 1] = 2;
      double[] sums = new Passes(data.partitions, Backend.AUTO).sum(new Labels(x.length), x);
      assertThat(sums[x.length - 1]).isEqualTo(2 * 4950);
    }
  }

  private record Labels(int length) implements Pass {
    @Override
    public void add(Iterator<Block> blocks, double[] x, Workspace workspace, double[] sums) {
      while (blocks.hasNext()) {
        sums[length - 1] += x[length - 1] * Arrays.stream(blocks.next().labels()).sum();
      }
    }
  }

  private static Dataset<Row> frame(List<Row> rows) {
    DataType array = DataTypes.createArrayType(DataTypes.DoubleType);
    StructType schema =
        new StructType()
            .add("vector", SQLDataTypes.VectorType())
            .add("an.array", array)
            .add("y", DataTypes.IntegerType);
    return session.createDataFrame(spark.parallelize(rows, 3), schema);
  }

  @Test
  void aFolderOfFilesInAnyFormGivesEveryRowOnce() throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("three"));
    Path parts = Files.createDirectory(folder.resolve("parts é"));
    Files.writeString(parts.resolve("a"), "\ufeff" + String.join("\r\n", lines.subList(0, 700)));
    Files.write(parts.resolve("b"), lines.subList(700, 800), StandardCharsets.UTF_16);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(parts.resolve("c")))) {
      out.write(String.join("\n\n", lines.subList(800, 900)).getBytes(StandardCharsets.UTF_8));
    }
    Files.writeString(parts.resolve("d"), "");
    Files.writeString(parts.resolve("_SUCCESS"), "not data");
    Options start = Options.defaults().maxIterations(1);
    try (PartitionedData whole = load(folder.resolve("three"));
        PartitionedData pieces = load(parts);
        PartitionedData matched = load(parts.resolve("[bc]"))) {
      assertThat(pieces.rows()).isEqualTo(900);
      assertThat(matched.rows()).isEqualTo(200);
      assertThat(PartitionedLinear.of(pieces).solve(start).objective())
          .isCloseTo(PartitionedLinear.of(whole).solve(start).objective(), withinPercentage(1e-9));
    }
  }

  @Test
  void theFirstFaultIsNamedWithItsLineInTheWholeFile() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(folder.resolve("two")));
    lines.set(10, "");
    lines.set(349, "1 3:nan");
    lines.set(590, "1 3:1 3:2");
    Path file = Files.write(folder.resolve("bad"), lines);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(file))
        .withMessage(file + ", line 350: \"3:nan\" has a value that is not a finite number.");
    Files.writeString(file, "# nothing\n");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(file))
        .withMessage(file + ": there are no points in it.");
    Files.writeString(file, "1 2000000000:1\n-1 1:1\n");
    try (PartitionedData rows = load(file)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> PartitionedLinear.of(rows).solve())
          .withMessageContaining("Number the features consecutively");
    }
  }

  @Test
  void aCancelledSolveKeepsItsPointAndTheBackEndIsTheExecutors() throws IOException {
    AtomicLong reached = new AtomicLong();
    Options options =
        Options.defaults()
            .backend(Backend.REFERENCE)
            .progress(check -> reached.set(check.iteration()))
            .cancellation(() -> reached.get() >= 1);
    try (PartitionedData rows = load(folder.resolve("two"))) {
      Result<LinearModel> result = PartitionedLinear.of(rows).solve(options);
      assertThat(result.status()).isEqualTo(Status.CANCELLED);
      assertThat(result.backend()).isEqualTo(Backend.REFERENCE);
      // At w = 0 each row pays 1.
      assertThat(result.objective())
          .isLessThan(600)
          .isGreaterThan(result.lowerBound().orElseThrow());
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "10, true", "1, true"})
  void aLogisticFitWarnsIfAFeatureOccursInOneClassAlone(int every, boolean separated)
      throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      boolean marked = every > 0 ? i % 2 == 1 && i / 2 % every == 0 : i % 5 == 0;
      text.append(i % 2).append(" 1:").append(Math.sin(i) + i % 2).append(marked ? " 2:1\n" : "\n");
    }
    try (PartitionedData rows = load(Files.writeString(folder.resolve("marked" + every), text))) {
      Result<NamedModel> result =
          PartitionedRegression.of(rows).loss(Loss.logistic()).penalty(Penalty.none()).solve();
      assertThat(result.warnings().stream().anyMatch(w -> w.contains("no finite")))
          .isEqualTo(separated);
    }
  }

  @Test
  void aResidualThatLeavesAWideGapGetsAWarning() throws IOException {
    try (PartitionedData rows = load(folder.resolve("two"))) {
      Result<LinearModel> result =
          PartitionedLinear.of(rows).solve(Options.defaults().stopRule(StopRule.residual(100)));
      assertThat(result.warnings()).anyMatch(w -> w.contains("gap is still"));
    }
  }
}
