package org.fenchel.io.libsvm;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.ObjIntConsumer;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.data.internal.ModelTrailer;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.svm.Sigmoid;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;

/** Prints a model, formatting several runs of support vectors at a time. */
final class LibsvmWriter {
  /** A run has about so many numbers, whose text stays in the cache until it is written. */
  private static final int NUMBERS_PER_RUN = 1 << 12;

  private static final int RUNS_PER_THREAD = 4;

  private final SvmModel model;
  private final int classes;

  LibsvmWriter(SvmModel model) {
    this.model = model;
    this.classes = model.type().isClassifier() ? model.labels().length : 2;
  }

  static boolean hasCoef0(SvmKernel.Type type) {
    return type == SvmKernel.Type.POLYNOMIAL || type == SvmKernel.Type.SIGMOID;
  }

  void write(Encoding encoding, OutputStream out, Workers workers) throws IOException {
    TextBuffer text = header();
    double[] rho = model.rho();
    text.drainTo(out);
    writeInRuns(
        rho.length, 1, (run, pair) -> run.append(' ').appendNumber(rho[pair]), out, workers);
    if (model.laplaceScale().isPresent()) {
      text.append("\nprobA ").appendNumber(model.laplaceScale().getAsDouble());
    }
    if (model.type().isClassifier()) {
      appendClasses(text);
    }
    text.append("\nSV").append(ModelTrailer.headerEnd(encoding)).drainTo(out);
    SparseMatrix vectors = model.supportVectors();
    int numbers = classes + vectors.entries() / Math.max(1, vectors.rows());
    writeInRuns(vectors.rows(), numbers, this::supportVector, out, workers);
    ModelTrailer.write(encoding, out);
  }

  /**
   * Writes items of about so many numbers each. One thread writes a wave while the next is made.
   */
  private static void writeInRuns(
      int count, int numbers, ObjIntConsumer<TextBuffer> item, OutputStream out, Workers workers)
      throws IOException {
    int size = Math.max(1, NUMBERS_PER_RUN / numbers);
    int width = Math.min(RUNS_PER_THREAD * workers.threads(), count / size + 1);
    TextBuffer[][] waves = new TextBuffer[2][width];
    for (TextBuffer[] wave : waves) {
      Arrays.setAll(wave, run -> new TextBuffer());
    }
    try {
      for (long wave = 0; (wave - 1) * width * size < count; wave++) {
        TextBuffer[] made = waves[(int) (wave % 2)];
        TextBuffer[] ready = waves[(int) (1 - wave % 2)];
        long first = wave * width * size;
        workers.run(
            1 + width,
            (worker, task) -> {
              if (task == 0) {
                drain(ready, out);
                return;
              }
              long end = Math.min(count, first + (long) task * size);
              for (long k = first + (task - 1L) * size; k < end; k++) {
                item.accept(made[task - 1], (int) k);
              }
            });
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void drain(TextBuffer[] runs, OutputStream out) {
    try {
      for (TextBuffer run : runs) {
        run.drainTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the header as far as the key of the biases. */
  private TextBuffer header() {
    SvmKernel kernel = model.kernel();
    TextBuffer text = new TextBuffer();
    text.append("svm_type ").append(spelling(model.type()));
    text.append("\nkernel_type ").append(spelling(kernel.type()));
    if (kernel.type() == SvmKernel.Type.POLYNOMIAL) {
      text.append("\ndegree ").appendIndex(kernel.degree());
    }
    if (kernel.hasGamma()) {
      text.append("\ngamma ").appendNumber(kernel.gamma());
    }
    if (hasCoef0(kernel.type())) {
      text.append("\ncoef0 ").appendNumber(kernel.coef0());
    }
    text.append("\nnr_class ").appendIndex(classes);
    text.append("\ntotal_sv ").appendIndex(model.supportVectors().rows());
    return text.append("\nrho");
  }

  private void appendClasses(TextBuffer text) {
    text.append("\nlabel");
    for (int label : model.labels()) {
      text.append(' ').appendNumber(label);
    }
    if (model.sigmoids().isPresent()) {
      text.append("\nprobA");
      for (Sigmoid sigmoid : model.sigmoids().get()) {
        text.append(' ').appendNumber(sigmoid.a());
      }
      text.append("\nprobB");
      for (Sigmoid sigmoid : model.sigmoids().get()) {
        text.append(' ').appendNumber(sigmoid.b());
      }
    }
    text.append("\nnr_sv");
    for (int count : model.supportCounts()) {
      text.append(' ').appendIndex(count);
    }
  }

  private void supportVector(TextBuffer text, int vector) {
    for (int other = 0; other < classes - 1; other++) {
      text.appendNumber(model.coefficient(vector, other)).append(' ');
    }
    SparseMatrix vectors = model.supportVectors();
    for (int entry = vectors.rowStarts()[vector];
        entry < vectors.rowStarts()[vector + 1];
        entry++) {
      text.appendIndex(vectors.columnIndices()[entry])
          .append(':')
          .appendNumber(vectors.values()[entry])
          .append(' ');
    }
    text.append('\n');
  }

  /** LIBSVM's names for kernels and machines are those of our constants, in lower case. */
  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
