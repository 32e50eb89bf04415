package org.fenchel.io.libsvm;

import java.io.IOException;
import java.io.OutputStream;
import org.fenchel.io.internal.TextBuffer;

/** Writes predictions as LIBSVM does: one label to a line. */
public final class LibsvmPredictions {
  private LibsvmPredictions() {}

  /** Appends predictions to a stream, which stays open. */
  public static void write(double[] predictions, OutputStream out) throws IOException {
    TextBuffer text = new TextBuffer();
    for (double prediction : predictions) {
      text.appendNumber(prediction).append('\n');
    }
    text.drainTo(out);
  }
}
