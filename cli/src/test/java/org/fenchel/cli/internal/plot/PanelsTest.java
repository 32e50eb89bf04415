package org.fenchel.cli.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.fenchel.cli.internal.Goal;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.margin.Hyperplane;
import org.fenchel.svm.margin.MarginMethod;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.NodeList;

/** The pictures of models. With {@code -Dplots=FOLDER} they are kept there, to be looked at. */
class PanelsTest {
  private static final Options OPTIONS = Options.defaults().threads(1);
  private static final int[] NONE = {};

  @TempDir Path folder;

  /** Writes both formats, and returns the texts of the SVG file, which must be well formed. */
  private List<String> draw(String name, Panel... panels) throws Exception {
    folder = Path.of(System.getProperty("plots", folder.toString()));
    for (String extension : List.of(".png", ".svg")) {
      try (OutputFile file = OutputFile.create(folder.resolve(name + extension))) {
        new Figure(panels).write(file);
        file.commit();
      }
    }
    NodeList nodes =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(folder.resolve(name + ".svg").toFile())
            .getElementsByTagName("text");
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  /** Returns Gaussian clouds whose centres lie on a circle in the first two features. */
  private static Dataset clouds(int count, int features, int classes, double radius) {
    Random random = new Random(1);
    double[] x = new double[count * features];
    double[] labels = new double[count];
    for (int i = 0; i < count; i++) {
      labels[i] = i % classes;
      double angle = 2 * Math.PI * labels[i] / classes + 0.5;
      for (int j = 0; j < features; j++) {
        x[i * features + j] =
            random.nextGaussian()
                + radius * (j == 0 ? Math.cos(angle) : j == 1 ? Math.sin(angle) : 0);
      }
    }
    return Dataset.of(Samples.of(Tensor.wrap(x, count, features)), labels);
  }

  /** Returns a model of the first two features. */
  private static Function<Samples, double[]> model(DoubleBinaryOperator f) {
    return samples -> {
      RowCursor row = new RowCursor(samples);
      double[] values = new double[samples.count()];
      for (int r = 0; r < values.length; r++) {
        double[] x = new double[3];
        int length = row.moveTo(r);
        for (int k = 0; k < length && row.index(k) < 3; k++) {
          x[row.index(k)] = row.value(k);
        }
        values[r] = f.applyAsDouble(x[1], x[2]);
      }
      return values;
    };
  }

  private static BoundaryPanel panel(Dataset data, Hyperplane plane, IntFunction<String> names) {
    return BoundaryPanel.classes(
        data, names, plane.supportRows(), plane::predict, plane::decisionValues, OPTIONS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void regionsHaveTheirClassColourWhateverTheSignOfTheDecision(double sign) throws Exception {
    draw(
        "sides",
        BoundaryPanel.classes(
            clouds(20, 2, 2, 4),
            Integer::toString,
            NONE,
            model((x, y) -> x > 0 ? 0 : 1),
            model((x, y) -> sign * x),
            OPTIONS));
    BufferedImage picture = ImageIO.read(folder.resolve("sides.png").toFile());
    Color left = new Color(picture.getRGB(110, 70));
    Color right = new Color(picture.getRGB(730, 520));
    assertThat(left.getRed()).isGreaterThan(left.getBlue() + 20);
    assertThat(right.getBlue()).isGreaterThan(right.getRed() + 20);
  }

  @Test
  void namesStayText() throws Exception {
    Dataset data = clouds(60, 2, 2, 3);
    Result<Hyperplane> result = MarginSvm.hardMargin(data).solve(OPTIONS);
    assertThat(
            draw(
                "hard",
                panel(data, result.solution(), label -> label == 0 ? "<b>&cat" : "dog\u0001\uffff"),
                new CostPanel(result.history()),
                new ConvergencePanel(result.history(), new Goal(true, 1e-6))))
        .contains("<b>&cat", "dog??", "margins", "feature 2", "lower bound");
  }

  @Test
  void manyPointsAreThinnedAndManyFeaturesProjected() throws Exception {
    Dataset data = clouds(60_000, 5, 2, 1.5);
    Hyperplane plane = MarginSvm.softMargin(data, 0.01).solve(OPTIONS).solution();
    assertThat(draw("many", panel(data, plane, Integer::toString)))
        .contains("A sample of 2,000 of the 60,000 points", "component 1")
        .anyMatch(text -> text.startsWith("5 features on two components"));
    assertThat(Files.size(folder.resolve("many.svg"))).isLessThan(400_000);
  }

  @Test
  void thinningKeepsRareClassesAndScarceSupportVectors() {
    int[] groups = new int[50_000];
    groups[777] = 1;
    assertThat(Scatter.thin(groups, new int[] {5, 49_999}))
        .hasSize(2000)
        .doesNotHaveDuplicates()
        .contains(5, 777, 49_999);
  }

  @Test
  void wideDataIsEvaluatedInBatchesOnThePlaneThroughItsMean() {
    int rows = 30;
    int each = 1000;
    double[] values = new Random(1).doubles(rows * each).toArray();
    Samples wide =
        Samples.of(
            SparseMatrix.wrap(
                rows * each,
                IntStream.rangeClosed(0, rows).map(r -> r * each).toArray(),
                IntStream.range(0, rows * each).toArray(),
                values));
    Plane plane = new Plane(wide, OPTIONS);
    int[] all = IntStream.range(0, rows).toArray();
    double[] x = new double[300];
    double[] y = new double[300];
    Arrays.fill(x, Arrays.stream(plane.coordinates(wide, all, 0)).sum() / rows);
    Arrays.fill(y, Arrays.stream(plane.coordinates(wide, all, 1)).sum() / rows);
    double[] found =
        plane.evaluate(
            batch -> {
              assertThat(batch.sparse().orElseThrow().entries()).isLessThanOrEqualTo(1 << 22);
              return model((first, second) -> second).apply(batch);
            },
            x,
            y);
    assertThat(found[299]).isCloseTo(values[1] / rows, within(1e-12));
  }

  @Test
  void aCircleIsTracedAsOneLoop() {
    int side = 41;
    double[] values = new double[side * side];
    Arrays.setAll(values, node -> Math.hypot(node % side - 20, Math.floorDiv(node, side) - 20));
    Path2D lines = Contours.at(12.3, values, side, new Rectangle2D.Double(-20, -20, 40, 40));
    double[] point = new double[6];
    int starts = 0;
    for (PathIterator path = lines.getPathIterator(null); !path.isDone(); path.next()) {
      starts += path.currentSegment(point) == PathIterator.SEG_MOVETO ? 1 : 0;
      assertThat(Math.hypot(point[0], point[1])).isCloseTo(12.3, within(0.1));
    }
    assertThat(starts).isEqualTo(1);
    assertThat(lines.getBounds2D().getWidth()).isCloseTo(24.6, within(0.1));
  }

  @Test
  void oneFeatureOneClassAndTenClasses() throws Exception {
    Dataset line = clouds(120, 1, 2, 2);
    Dataset ten = clouds(900, 2, 10, 5);
    SvmModel rbf = Svm.classifier(ten).solve(OPTIONS).solution();
    assertThat(
            draw(
                "classes",
                panel(
                    line,
                    MarginSvm.softMargin(line, 0.05).solve(OPTIONS).solution(),
                    c -> "lane " + c),
                BoundaryPanel.classes(ten, c -> "class " + c, NONE, rbf::predict, null, OPTIONS),
                BoundaryPanel.classes(
                    clouds(1, 4, 1, 0), c -> "only", NONE, model((x, y) -> 0), null, OPTIONS)))
        .contains("lane 1", "class 9", "only");
  }

  @Test
  void oneClassModelsAndRegressions() throws Exception {
    Random random = new Random(1);
    double[] x = random.doubles(80, 0, 6).toArray();
    double[] targets =
        Arrays.stream(x).map(v -> Math.sin(v) + 0.15 * random.nextGaussian()).toArray();
    int[] outside =
        IntStream.range(0, 80).filter(i -> Math.abs(targets[i] - Math.sin(x[i])) > 0.2).toArray();
    Dataset curve = Dataset.of(Samples.of(Tensor.wrap(x, 80, 1)), targets);
    Samples two = clouds(300, 2, 1, 0).samples();
    Dataset surface = Dataset.of(two, model((a, b) -> a + 0.3 * b).apply(two));
    assertThat(
            draw(
                "others",
                BoundaryPanel.oneClass(surface, NONE, model((a, b) -> 4 - a * a - b * b), OPTIONS),
                BoundaryPanel.regression(
                    curve, outside, model((a, b) -> Math.sin(a)), 0.2, OPTIONS),
                BoundaryPanel.regression(surface, NONE, model((a, b) -> a), 0.5, OPTIONS)))
        .contains("outside", "tube, ε = 0.2", "fit", "prediction", "exact fit");
  }

  @Test
  void heatMapsNameTheBestCell() throws Exception {
    double[] costs = IntStream.range(0, 11).mapToDouble(i -> Math.pow(2, 2 * i - 5)).toArray();
    double[] gammas = IntStream.range(0, 10).mapToDouble(j -> Math.pow(2, 2 * j - 15)).toArray();
    double[][] scores = new double[11][10];
    for (int i = 0; i < 11; i++) {
      for (int j = 0; j < 10; j++) {
        scores[i][j] =
            0.5 + 0.45 * Math.exp(-Math.pow(i + j - 11, 2) / 20 - Math.pow(j - 6, 2) / 30);
      }
    }
    scores[0][0] = Double.NaN;
    double[][] errors = {{3}, {1.5}, {2}};
    assertThat(
            draw(
                "heat",
                new HeatMapPanel(costs, gammas, scores, "accuracy", true),
                new HeatMapPanel(
                    new double[] {1, 10, 100}, new double[] {Double.NaN}, errors, "error", false)))
        .contains("Best: 0.95 at C = 32, γ = 0.125", "Best: 1.5 at C = 10");
  }

  @Test
  void theIterationsOfALongRunAreLabelledSparsely() throws Exception {
    Options endless = OPTIONS.tolerance(0).maxIterations(14_000);
    Result<Hyperplane> result =
        MarginSvm.softMargin(clouds(20, 2, 2, 1), 0.01)
            .using(MarginMethod.SUBGRADIENT)
            .solve(endless);
    List<String> labels =
        draw("long", new ConvergencePanel(result.history(), new Goal(true, 1e-6))).stream()
            .filter(text -> text.matches("0|\\d{3,}"))
            .toList();
    assertThat(labels).hasSizeBetween(3, 8);
  }
}
