package org.fenchel.bench.jmh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;

/** The data sets of the SVM benchmarks, with their RBF parameters. */
public enum SvmProblem {
  FASHION("Fashion-MNIST 10,000", 10, 0.01),
  FASHION_ALL("Fashion-MNIST 60,000", 10, 0.01),
  A9A("a9a", 1, 0.05),
  IJCNN1("ijcnn1", 32, 2),
  W8A("w8a", 10, 0.05),
  REUTERS("reuters", 10, 1);

  private static final int CACHE_MEGABYTES = 2000;

  private final String title;
  private final double cost;
  private final double gamma;

  SvmProblem(String title, double cost, double gamma) {
    this.title = title;
    this.cost = cost;
    this.gamma = gamma;
  }

  public String title() {
    return title;
  }

  public Path file() throws IOException {
    return switch (this) {
      case FASHION -> BenchmarkFiles.fashion("train", 10_000);
      case FASHION_ALL -> BenchmarkFiles.fashion("train", 60_000);
      default -> BenchmarkFiles.publicData("svm/" + title + ".gz");
    };
  }

  /** Returns {@code C}, {@code γ} and the cache's megabytes. */
  public List<Object> parameters() {
    return List.of(cost, gamma, CACHE_MEGABYTES);
  }

  /** Returns the flags that both programs get. */
  public List<String> flags() {
    return flags(CACHE_MEGABYTES);
  }

  public List<String> flags(int megabytes) {
    return List.of("-c", "" + cost, "-g", "" + gamma, "-m", "" + megabytes);
  }

  /** Reads points as a dense {@code f32} matrix. */
  public static Dataset inFloats(Path file) throws IOException {
    Dataset data = LibsvmData.read(file);
    int columns = data.samples().maxIndex();
    Dense matrix = Dense.onHost(Shape.of(data.samples().count(), columns), Precision.F32);
    RowCursor row = new RowCursor(data.samples());
    for (int r = 0; r < matrix.rows(); r++) {
      for (int k = 0, length = row.moveTo(r); k < length; k++) {
        matrix.set(r * columns + row.index(k) - 1, row.value(k));
      }
    }
    return Dataset.of(Samples.of(matrix), data.labels());
  }

  public Svm pose() throws IOException {
    return pose(false);
  }

  /** Poses it on the points as they are read, or as a dense {@code f32} matrix. */
  public Svm pose(boolean floats) throws IOException {
    return Svm.classifier(floats ? inFloats(file()) : LibsvmData.read(file()))
        .kernel(SvmKernel.rbf(gamma))
        .cost(cost)
        .cacheMegabytes(CACHE_MEGABYTES);
  }
}
