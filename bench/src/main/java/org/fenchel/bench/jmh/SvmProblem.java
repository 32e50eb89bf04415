package org.fenchel.bench.jmh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;

/** The data sets of the SVM benchmarks, with their RBF parameters. */
public enum SvmProblem {
  FASHION("Fashion-MNIST 10,000", 10, 0.01),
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
    return this == FASHION
        ? BenchmarkFiles.fashion("train", 10_000)
        : BenchmarkFiles.publicData("svm/" + title + ".gz");
  }

  /** Returns the flags that both programs get. */
  public List<String> flags() {
    return flags(CACHE_MEGABYTES);
  }

  public List<String> flags(int megabytes) {
    return List.of("-c", "" + cost, "-g", "" + gamma, "-m", "" + megabytes);
  }

  public Svm pose() throws IOException {
    return Svm.classifier(LibsvmData.read(file()))
        .kernel(SvmKernel.rbf(gamma))
        .cost(cost)
        .cacheMegabytes(CACHE_MEGABYTES);
  }
}
