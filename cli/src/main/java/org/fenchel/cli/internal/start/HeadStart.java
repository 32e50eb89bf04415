package org.fenchel.cli.internal.start;

import java.io.File;
import java.util.List;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.WorkKind;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;

/** Gets the back end ready on a second thread while the first parses options and reads input. */
public final class HeadStart implements Runnable {
  /** A file of fewer bytes is read before a solve beside it would end. */
  private static final long SMALL_FILE = 1 << 20;

  /** A file of more bytes needs the cores for reading, and the compiler for matrix products. */
  private static final long LARGE_FILE = 1 << 26;

  private static final int POINTS = 2000;
  private static final int FEATURES = 200;

  private final List<String> arguments;

  private HeadStart(List<String> arguments) {
    this.arguments = arguments;
  }

  /** Guesses the job from the raw arguments. A wrong guess costs a little time and nothing else. */
  public static void begin(String[] arguments) {
    VectorModule.load();
    Thread thread = new Thread(new HeadStart(List.of(arguments)), "fenchel-head-start");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    if (arguments.size() < 3
        || arguments.contains("reference")
        || arguments.contains("--backend=reference")) {
      return;
    }
    if (List.of("deblur", "mri").contains(arguments.get(0)) || arguments.contains("fourier")) {
      Router.prepare(WorkKind.FOURIER);
    } else if (arguments.get(0).equals("denoise") || arguments.get(0).equals("inpaint")) {
      boolean plain = arguments.get(0).equals("denoise");
      for (String word : arguments) {
        plain &= !word.startsWith("--noise") && !word.startsWith("--bounds");
      }
      Router.prepare(plain ? WorkKind.TOTAL_VARIATION : WorkKind.DATA_TERMS);
    } else if (arguments.get(0).equals("linear") && arguments.get(1).equals("train")) {
      if (arguments.stream().anyMatch(HeadStart::isMediumFile)) {
        trainOnSyntheticPoints();
      }
      Router.prepare(WorkKind.LINEAR_TRAINING);
    } else if (arguments.get(0).equals("svm")
        && !arguments.get(1).equals("scale")
        && hasFileOver(SMALL_FILE)) {
      Router.prepare(
          arguments.get(1).equals("predict") ? WorkKind.SVM_PREDICTION : WorkKind.SVM_TRAINING);
    }
  }

  private boolean hasFileOver(long bytes) {
    for (String word : arguments) {
      if (new File(word).length() > bytes) {
        return true;
      }
    }
    return false;
  }

  private static boolean isMediumFile(String word) {
    long bytes = new File(word).length();
    return bytes > SMALL_FILE && bytes < LARGE_FILE;
  }

  /**
   * A loss is a dozen short kernels, and text is trained on in less time than it takes to load and
   * compile them. A small solve of the same type does both.
   */
  private void trainOnSyntheticPoints() {
    int flag = arguments.indexOf("-s");
    String number = flag >= 0 && flag + 1 < arguments.size() ? arguments.get(flag + 1) : "1";
    int[] columns = new int[POINTS];
    double[] values = new double[POINTS];
    double[] labels = new double[POINTS];
    for (int i = 0; i < POINTS; i++) {
      columns[i] = i % FEATURES;
      values[i] = 1;
      labels[i] = columns[i] % 2;
    }
    SparseMatrix x = SparseMatrix.wrap(FEATURES, Ranges.of(0, POINTS + 1), columns, values);
    for (LinearType type : LinearType.values()) {
      if (Integer.toString(type.number()).equals(number)) {
        Linear.of(Dataset.of(Samples.of(x), labels))
            .type(type)
            .solve(Options.defaults().threads(1).maxIterations(2));
      }
    }
  }
}
