package org.fenchel.io.liblinear;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.data.Encoded;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.data.internal.ModelTrailer;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.io.internal.TextSource;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;

/**
 * Reads and writes models in LIBLINEAR's format. Numbers are written without loss.
 *
 * <p>The format counts features from 1. A model that has a feature 0 is stored with every index one
 * higher, and with a note of that shift in its {@link Encoding}.
 */
public final class LiblinearModels {
  private static final int ROWS_PER_WRITE = 1024;

  private LiblinearModels() {}

  /**
   * Reads a model without the encoding that it may have, except that a shift is undone.
   *
   * @throws InputException if the file is missing, cut off, inconsistent or of another kind
   */
  public static LinearModel read(Path file) throws IOException {
    Encoded<LinearModel> stored = readEncoded(file);
    LinearModel model = stored.model();
    return stored.encoding().shifted()
        ? LinearModel.of(model.type(), model.labels(), 0, model.bias(), model.weights())
        : model;
  }

  /** Reads a model with the encoding of its training data, which new data needs too. */
  public static Encoded<LinearModel> readEncoded(Path file) throws IOException {
    try (TextSource source = TextSource.open(file)) {
      ModelTrailer trailer = ModelTrailer.watch(file, source, "w");
      return new Encoded<>(new LiblinearReader(file).read(source), trailer.encoding());
    }
  }

  /** Writes a model to a file, whole or not at all. */
  public static void write(LinearModel model, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      write(model, Encoding.NONE, output.stream());
      output.commit();
    }
  }

  /**
   * Writes a model with the encoding of its training data, which LIBLINEAR passes over, to a stream
   * that stays open.
   */
  public static void write(LinearModel model, Encoding encoding, OutputStream out)
      throws IOException {
    if (model.firstIndex() == 0 && encoding.shifted()) {
      throw new IllegalArgumentException("A model of shifted points cannot have a feature 0.");
    }
    Encoding stored = model.firstIndex() == 0 ? encoding.shifted(true) : encoding;
    TextBuffer text = header(model).append(ModelTrailer.headerEnd(stored));
    double[] weights = model.weights();
    for (int row = 0; row < weights.length / model.vectors(); row++) {
      for (int m = 0; m < model.vectors(); m++) {
        text.appendNumber(weights[row * model.vectors() + m] + 0.0).append(' ');
      }
      text.append('\n');
      if (row % ROWS_PER_WRITE == 0) {
        text.drainTo(out);
      }
    }
    text.drainTo(out);
    ModelTrailer.write(stored, out);
  }

  private static TextBuffer header(LinearModel model) {
    int[] labels = model.labels();
    TextBuffer text = new TextBuffer().append("solver_type ").append(nameOf(model.type()));
    text.append("\nnr_class ").appendIndex(labels.length == 0 ? 2 : labels.length);
    text.append(labels.length == 0 ? "" : "\nlabel");
    for (int label : labels) {
      text.append(' ').append(Integer.toString(label));
    }
    text.append("\nnr_feature ").appendIndex(model.features());
    return text.append("\nbias ").appendNumber(model.bias()).append("\nw");
  }

  static String nameOf(LinearType type) {
    return switch (type) {
      case LOGISTIC -> "L2R_LR";
      case SQUARED_HINGE_DUAL -> "L2R_L2LOSS_SVC_DUAL";
      case SQUARED_HINGE -> "L2R_L2LOSS_SVC";
      case HINGE_DUAL -> "L2R_L1LOSS_SVC_DUAL";
      case CRAMMER_SINGER -> "MCSVM_CS";
      case L1_SQUARED_HINGE -> "L1R_L2LOSS_SVC";
      case L1_LOGISTIC -> "L1R_LR";
      case LOGISTIC_DUAL -> "L2R_LR_DUAL";
      case SQUARED_SVR -> "L2R_L2LOSS_SVR";
      case SQUARED_SVR_DUAL -> "L2R_L2LOSS_SVR_DUAL";
      case ABSOLUTE_SVR_DUAL -> "L2R_L1LOSS_SVR_DUAL";
    };
  }
}
