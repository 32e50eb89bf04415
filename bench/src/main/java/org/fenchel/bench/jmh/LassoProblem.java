package org.fenchel.bench.jmh;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.regression.RegressionData;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;

/** The data of the lasso paths, which have 100 points down to a hundredth of the largest weight. */
public enum LassoProblem {
  /** Sparse text. */
  REUTERS("`reuters`"),
  /** Normal features whose neighbours are correlated at 0.6, of which every hundredth matters. */
  DENSE("dense 1,000 × 10,000");

  private static final int ROWS = 1000;
  private static final int FEATURES = 10_000;
  private static final double CORRELATION = 0.6;
  private static final double NOISE = 3;

  private final String title;

  LassoProblem(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public Regression pose() throws IOException {
    Regression data;
    if (this == REUTERS) {
      data = RegressionData.of(DataFile.of(reuters()).read()).problem();
    } else {
      double[] x = new double[ROWS * FEATURES];
      double[] y = generate(x);
      data = Regression.of(Tensor.wrap(x, ROWS, FEATURES), y);
    }
    return data.withoutIntercept().penalty(Penalty.lasso()).pathLength(100).pathRatio(0.01);
  }

  /** Returns the arguments that give the peer the same data. */
  public List<Object> forPeer() throws IOException {
    if (this == REUTERS) {
      return List.of(reuters());
    }
    double[] x = new double[ROWS * FEATURES];
    double[] y = generate(x);
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (x.length + ROWS));
    for (int i = 0; i < ROWS; i++) {
      for (int j = 0; j < FEATURES; j++) {
        bytes.putDouble(x[i * FEATURES + j]);
      }
      bytes.putDouble(y[i]);
    }
    return List.of(Files.write(BenchmarkFiles.scratch("lasso.f64"), bytes.array()), ROWS);
  }

  private static Path reuters() throws IOException {
    return BenchmarkFiles.publicData("svm/reuters.gz");
  }

  /** Fills the features, and returns the target. */
  private static double[] generate(double[] x) {
    Random random = new Random(1);
    double[] y = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      double value = random.nextGaussian();
      for (int j = 0; j < FEATURES; j++) {
        value =
            CORRELATION * value + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian();
        x[i * FEATURES + j] = value;
        y[i] += j % 100 == 0 ? value : 0;
      }
      y[i] += NOISE * random.nextGaussian();
    }
    return y;
  }
}
