package org.fenchel.examples;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.fenchel.function.Functions;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Solution;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Races seven methods on one lasso, and plots the gap that each has proved against its iterations.
 */
public final class Race {
  private static final int ROWS = 200;
  private static final int COLUMNS = 600;

  private Race() {}

  /**
   * Prints a line per method, and writes the plot to the PNG file named, or to {@code race.png}.
   */
  public static void main(String[] arguments) throws IOException {
    Problem lasso = lasso();
    Options options = Options.defaults().tolerance(1e-9).maxIterations(1000).checkEvery(2);
    List<Method> methods =
        List.of(
            new ForwardBackward(),
            new Fista().withoutRestart(),
            new Fista(),
            new Admm(),
            new DouglasRachford(),
            new ChambollePock(),
            new CondatVu());

    XYChart chart = new XYChart(900, 540);
    chart.setTitle("A lasso of " + ROWS + " x " + COLUMNS);
    chart.setXAxisTitle("iteration");
    chart.setYAxisTitle("relative duality gap");
    chart.getStyler().setYAxisLogarithmic(true).setYAxisDecimalPattern("0E0");
    // The methods' counts differ by orders of magnitude.
    chart.getStyler().setXAxisLogarithmic(true).setXAxisDecimalPattern("0");
    for (Method method : methods) {
      Solution solution = lasso.using(method).solve(options);
      String name =
          chart.getSeriesMap().containsKey(method.name())
              ? method + " with restart"
              : method.name();
      System.out.printf(
          Locale.ROOT,
          "%-20s %-16s %5d iterations, objective %.8f, gap %.1e%n",
          name,
          solution.status(),
          solution.iterations(),
          solution.objective(),
          solution.gap().orElseThrow());
      List<Checkpoint> checks =
          solution.history().stream().filter(check -> check.iteration() > 0).toList();
      chart
          .addSeries(
              name,
              checks.stream().map(Checkpoint::iteration).toList(),
              checks.stream().map(check -> Math.max(check.gap().orElseThrow(), 1e-10)).toList())
          .setMarker(SeriesMarkers.NONE);
    }
    try (OutputStream out =
        Files.newOutputStream(Path.of(arguments.length > 0 ? arguments[0] : "race.png"))) {
      BitmapEncoder.saveBitmap(chart, out, BitmapEncoder.BitmapFormat.PNG);
    }
  }

  /** Returns {@code ½‖Ax − b‖² + ‖x‖₁} for a random A, and b from a signal with 30 spikes. */
  private static Problem lasso() {
    Random random = new Random(1);
    double[] entries = DoubleStream.generate(random::nextGaussian).limit(ROWS * COLUMNS).toArray();
    double[] spikes = new double[COLUMNS];
    for (int i = 0; i < COLUMNS; i += COLUMNS / 30) {
      spikes[i] = random.nextGaussian();
    }
    LinearOperator a = Operators.dense(Tensor.wrap(entries, ROWS, COLUMNS));
    return Problem.minimize(Functions.leastSquares(a, a.apply(Tensor.wrap(spikes))))
        .plus(Functions.l1(1));
  }
}
