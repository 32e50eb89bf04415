package org.fenchel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionPath;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.Validation;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearContract;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.margin.MarginMethod;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;

/**
 * Holds the learning solvers to their own earlier results while they move onto one shared layer.
 * Objectives may move by their tolerance, and iterations by a fifth. Held-out scores pin the folds.
 * {@code -Dfenchel.pin=true} writes the file anew. Delete both once the move is over.
 */
class PinnedResultsTest {
  private static final Path FILE = Path.of("src/test/resources/org/fenchel/pinned-results.txt");
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final Dataset DENSE = LinearContract.clouds(240, 12, 1, 2);
  private static final Dataset SPARSE = sparse(LinearContract.clouds(300, 200, 0.04, 2));

  private final Map<String, Pin> pins = new TreeMap<>();

  private record Pin(String status, long iterations, double value, double tolerance) {}

  private static Dataset sparse(Dataset data) {
    return Dataset.of(Samples.indexed(rows(data)), data.labels());
  }

  private static SparseMatrix rows(Dataset data) {
    return RowCursor.select(data.samples(), Ranges.of(0, data.samples().count()));
  }

  private void pin(String name, Result<?> result, double tolerance) {
    pin(name, result, result.objective(), tolerance);
  }

  private void pin(String name, Result<?> result, double value, double tolerance) {
    pins.put(
        name,
        new Pin(result.status() + " " + result.method(), result.iterations(), value, tolerance));
  }

  private void pinFolds(String name, Result<Validation> result) {
    double[] predictions = result.solution().predictions();
    double sum =
        IntStream.range(0, predictions.length).mapToDouble(i -> (i + 1) * predictions[i]).sum();
    pin(name, result, sum, 1e-4);
  }

  private void linear() {
    Dataset classes = LinearContract.clouds(200, 150, 1, 4);
    for (LinearType type : LinearType.values()) {
      Map.of("dense", DENSE, "sparse", SPARSE, "classes", classes)
          .forEach(
              (form, data) -> {
                Linear problem = Linear.of(data).type(type).cost(0.5).bias(1).weight(1, 2);
                String name = "linear " + type.number() + " " + form;
                pin(name, problem.solve(OPTIONS), 1e-3);
                pin(name + " by gap", problem.solve(OPTIONS.tolerance(1e-7)), 1e-7);
              });
      pinFolds(
          "linear " + type.number() + " folds",
          Linear.of(DENSE).type(type).crossValidate(4, OPTIONS.tolerance(1e-10)));
    }
    var search = Linear.of(SPARSE).type(LinearType.LOGISTIC).search(3, OPTIONS);
    pin("linear search", search, search.solution().best().cost(), 0);
  }

  private void regression() {
    Random random = new Random(1);
    double[] dense =
        Arrays.stream(DENSE.labels()).map(y -> 3 * y + random.nextGaussian()).toArray();
    double[] sparse =
        Arrays.stream(SPARSE.labels()).map(y -> 3 * y + random.nextGaussian()).toArray();
    Tensor x = DENSE.samples().dense().orElseThrow();
    for (Loss loss : List.of(Loss.squared(), Loss.logistic(), Loss.huber(0.5))) {
      boolean logistic = loss.type() == Loss.Type.LOGISTIC;
      Regression small = Regression.of(x, logistic ? DENSE.labels() : dense).loss(loss);
      Regression wide = Regression.of(rows(SPARSE), logistic ? SPARSE.labels() : sparse).loss(loss);
      pin("regress " + loss.type(), small.solve(OPTIONS), 1e-6);
      for (Penalty penalty :
          List.of(
              Penalty.ridge(),
              Penalty.lasso(),
              Penalty.elasticNet(0.5),
              Penalty.totalVariation())) {
        String name = "regress " + loss.type() + " " + penalty.type();
        Regression posed = small.penalty(penalty).alpha(0.01);
        pin(name, posed.solve(OPTIONS), 1e-6);
        pin(name + " fista", posed.using(new Fista()).solve(OPTIONS), 1e-6);
        pin(
            name + " sparse",
            wide.penalty(penalty).alpha(0.01).standardized().solve(OPTIONS),
            1e-6);
        Result<RegressionPath> folds =
            small.penalty(penalty).pathLength(6).crossValidate(3, 7, OPTIONS);
        pin(name + " folds", folds, folds.solution().error(3).orElseThrow(), 1e-3);
      }
    }
  }

  private void others() {
    for (MarginMethod method : MarginMethod.values()) {
      Result<?> result =
          MarginSvm.softMargin(DENSE, 0.01).using(method).solve(OPTIONS.tolerance(1e-3));
      pin("textbook " + method, result, 1e-3);
    }
    pin("textbook sparse", MarginSvm.softMargin(SPARSE, 0.01).solve(OPTIONS), 1e-6);
    pin(
        "textbook hard",
        MarginSvm.hardMargin(LinearContract.clouds(20, 30, 1, 2)).solve(OPTIONS),
        1e-6);
    pinFolds("svm folds", Svm.classifier(DENSE).crossValidate(4, OPTIONS));
    Random random = new Random(2);
    Entries.Builder entries = Entries.builder();
    for (int k = 0; k < 1500; k++) {
      int i = random.nextInt(60);
      int j = random.nextInt(50);
      entries.add("r" + i, "c" + j, Math.sin(i + j) + 0.1 * random.nextGaussian());
    }
    pin("complete", Completion.of(entries.build()).solve(OPTIONS), 1e-4);
  }

  @Test
  void resultsStayAsTheyWere() throws IOException {
    linear();
    regression();
    others();
    if (Boolean.getBoolean("fenchel.pin")) {
      List<String> lines = new ArrayList<>();
      pins.forEach(
          (name, pin) ->
              lines.add(name + "|" + pin.status + "|" + pin.iterations + "|" + pin.value));
      Files.write(FILE, lines);
    }
    List<String> lines = Files.readAllLines(FILE);
    List<String> moved = new ArrayList<>();
    for (String line : lines) {
      String[] was = line.split("\\|");
      Pin now = pins.get(was[0]);
      long iterations = Long.parseLong(was[2]);
      double value = Double.parseDouble(was[3]);
      if (!now.status.equals(was[1])
          || now.iterations > iterations + 1 + iterations / 5
          || !(Math.abs(now.value - value) <= now.tolerance * Math.abs(value))) {
        moved.add(line + " is now " + now + "\n");
      }
    }
    assertThat(moved).isEmpty();
    assertThat(lines).hasSameSizeAs(pins.keySet());
  }
}
