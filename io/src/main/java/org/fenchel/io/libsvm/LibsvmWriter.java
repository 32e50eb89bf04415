package org.fenchel.io.libsvm;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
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
  private static final int VECTORS_PER_RUN = 128;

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
    header().append(ModelTrailer.headerEnd(encoding)).drainTo(out);
    TextBuffer[] runs = new TextBuffer[2 * workers.threads()];
    for (int run = 0; run < runs.length; run++) {
      runs[run] = new TextBuffer();
    }
    int total = model.supportVectors().rows();
    for (int done = 0; done < total; done += runs.length * VECTORS_PER_RUN) {
      int first = done;
      workers.run(
          runs.length,
          (worker, run) -> {
            int end = Math.min(total, first + (run + 1) * VECTORS_PER_RUN);
            for (int vector = first + run * VECTORS_PER_RUN; vector < end; vector++) {
              supportVector(vector, runs[run]);
            }
          });
      for (TextBuffer run : runs) {
        run.drainTo(out);
      }
    }
    ModelTrailer.write(encoding, out);
  }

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
    text.append("\nrho");
    for (double rho : model.rho()) {
      text.append(' ').appendNumber(rho);
    }
    if (model.laplaceScale().isPresent()) {
      text.append("\nprobA ").appendNumber(model.laplaceScale().getAsDouble());
    }
    if (model.type().isClassifier()) {
      appendClasses(text);
    }
    return text.append("\nSV");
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

  private void supportVector(int vector, TextBuffer text) {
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
