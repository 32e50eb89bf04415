package org.fenchel.cli.internal.start;

import java.io.File;
import java.io.PrintWriter;
import java.io.Writer;
import org.fenchel.cli.internal.Commands;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Interruption;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.WorkKind;

/**
 * Runs each command once on the examples, so that the launcher can archive the classes they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** The launcher alone passes {@code --rehearse EXAMPLES SCRATCH}. */
  public static boolean isRequested(String[] arguments) {
    return arguments.length == 3 && arguments[0].equals("--rehearse");
  }

  public static int run(String exampleFolder, String scratchFolder) {
    String examples = exampleFolder + File.separator;
    String scratch = scratchFolder + File.separator;
    String[][] commands = {
      {
        "denoise",
        examples + "camera-noisy.png",
        scratch + "a.npy",
        "--reference",
        examples + "camera.png"
      },
      {"solve", examples + "transport.mps"},
      {"solve", examples + "dispatch.qps", "--solution", scratch + "s.json", "--json"},
      {"complete", examples + "ratings.csv", scratch + "r.csv", "--lambda", "5"},
      {"denoise", scratch + "a.npy", scratch + "a.png", "--lambda", "0.1", "--json"},
      {
        "degrade",
        examples + "camera.png",
        scratch + "b.npy",
        "--psf",
        "disk:5",
        "--keep",
        "0.9",
        "--mask",
        scratch + "m.png"
      },
      {"degrade", examples, scratch + "folder", "--sigma", "0.1"},
      {"deblur", examples + "camera.png", scratch + "b.png", "--psf", "disk:5", "--tol", "0.1"},
      {"inpaint", scratch + "b.npy", scratch + "b.png", "--mask", scratch + "m.png", "--tol", "1"},
      {"portfolio", examples + "prices.csv", "--frontier", "3"},
      {"linear", "train", "-s", "2", examples + "digits.train", scratch + "a.model"},
      {"linear", "train", "-s", "6", "-B", "1", examples + "digits.test", scratch + "b.model"},
      {"linear", "predict", examples + "digits.test", scratch + "a.model", scratch + "a.out"},
      {"regress", "train", examples + "digits.train", scratch + "a.json", "--alpha", "0.1"},
      {"regress", "predict", examples + "digits.test", scratch + "a.json", scratch + "a.out"},
      {"svm", "train", "-c", "10", examples + "digits.train", scratch + "a.model"},
      {"svm", "train", "--landmarks", "50", examples + "digits.test", scratch + "b.model"},
      {"svm", "tune", "-c", "1,2", "-g", "0.1,0.2", "-v", "2", examples + "digits.test"},
      {"svm", "predict", examples + "digits.test", scratch + "a.model", scratch + "a.out"}
    };
    // The examples are too small to start it, and its classes belong in the archive.
    Router.prepare(WorkKind.SVM_TRAINING);
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Console console = new Console(nowhere, Console.standard().err(), false, new Interruption());
    Signals.install(console.interruption());
    for (String[] command : commands) {
      HeadStart.begin(command);
      int code = Commands.run(console, command);
      if (code != ExitCode.SUCCESS) {
        return code;
      }
    }
    return ExitCode.SUCCESS;
  }
}
