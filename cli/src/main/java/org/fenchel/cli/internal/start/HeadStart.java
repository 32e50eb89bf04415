package org.fenchel.cli.internal.start;

import java.util.List;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.WorkKind;

/** Gets the back end ready on a second thread while the first parses options and reads input. */
public final class HeadStart implements Runnable {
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
    if (arguments.get(0).equals("denoise")) {
      Router.prepare(WorkKind.TOTAL_VARIATION);
    } else if (List.of("deblur", "mri").contains(arguments.get(0))
        || arguments.contains("fourier")) {
      Router.prepare(WorkKind.FOURIER);
    } else if (arguments.get(0).equals("linear") && arguments.get(1).equals("train")) {
      Router.prepare(WorkKind.LINEAR_TRAINING);
    } else if (arguments.get(0).equals("svm") && !arguments.get(1).equals("scale")) {
      Router.prepare(
          arguments.get(1).equals("predict") ? WorkKind.SVM_PREDICTION : WorkKind.SVM_TRAINING);
    }
  }
}
