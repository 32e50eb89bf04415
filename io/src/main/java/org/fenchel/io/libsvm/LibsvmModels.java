package org.fenchel.io.libsvm;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.data.Encoded;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.data.internal.ModelTrailer;
import org.fenchel.io.internal.ModelHeader;
import org.fenchel.io.internal.ParsedRows;
import org.fenchel.io.internal.RowReader;
import org.fenchel.io.internal.TextSource;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.svm.Sigmoid;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;

/** Reads and writes machines in LIBSVM's model format. Numbers are written without loss. */
public final class LibsvmModels {
  private LibsvmModels() {}

  /**
   * Reads a model on all cores.
   *
   * @throws InputException if the file is missing, cut off or inconsistent
   */
  public static SvmModel read(Path file) throws IOException {
    return read(file, Runtime.getRuntime().availableProcessors());
  }

  /** Reads a model on the given number of threads, without the encoding that it may have. */
  public static SvmModel read(Path file, int threads) throws IOException {
    return readEncoded(file, threads).model();
  }

  /** Reads a model with the encoding of its training data, which new data needs too. */
  public static Encoded<SvmModel> readEncoded(Path file, int threads) throws IOException {
    Arguments.positive("The number of threads", threads);
    try (TextSource source = TextSource.open(file)) {
      ModelTrailer trailer = ModelTrailer.watch(file, source, "SV");
      ModelHeader header = new ModelHeader(file, source, ModelHeader.Kind.LIBSVM);
      SvmType type = header.choice("svm_type", SvmType.values(), LibsvmWriter::spelling);
      SvmKernel kernel = kernel(file, header);
      int classes = header.integers("nr_class", 1, 1)[0];
      if (!type.isClassifier() && classes != 2) {
        throw new InputException(
            file, "nr_class is " + classes + ", but must be 2 for this svm_type.");
      }
      int total = header.integers("total_sv", 1, 0)[0];
      int[] labels =
          type.isClassifier() ? header.integers("label", classes, Integer.MIN_VALUE) : new int[0];
      int[] counts = type.isClassifier() ? supportCounts(file, header, classes, total) : new int[0];
      double[] rho = header.numbers("rho", (long) classes * (classes - 1) / 2);
      ParsedRows rows =
          new RowReader(file, source, header.linesRead(), classes - 1, "coefficient", threads)
              .readAll(total);
      checkWhole(file, source, rows, total);
      try {
        SvmModel model =
            SvmModel.ofFlat(type, kernel, labels, counts, rows.matrix(), rows.heads(), rho);
        return new Encoded<>(withProbabilities(model, header), trailer.encoding());
      } catch (IllegalArgumentException e) {
        throw new InputException(file, Objects.toString(e.getMessage()));
      }
    }
  }

  private static int[] supportCounts(Path file, ModelHeader header, int classes, int total)
      throws InputException {
    int[] counts = header.integers("nr_sv", classes, 0);
    long counted = 0;
    for (int count : counts) {
      counted += count;
    }
    if (counted != total) {
      throw new InputException(
          file, "nr_sv adds up to " + counted + ", but total_sv is " + total + ".");
    }
    return counts;
  }

  private static void checkWhole(Path file, TextSource source, ParsedRows rows, int total)
      throws InputException {
    if (rows.count() != total) {
      throw new InputException(
          file,
          "total_sv is "
              + total
              + ", but there are "
              + rows.count()
              + " support vectors."
              + (rows.count() < total ? " Is the file cut off?" : ""));
    }
    // LIBSVM ends each support vector with a blank, so only a cut explains the lack of both.
    if (total > 0 && source.endedInAWord()) {
      throw new InputException(
          file, "the last line looks cut off. If it is whole, end it with a line break.");
    }
  }

  private static SvmModel withProbabilities(SvmModel model, ModelHeader header)
      throws InputException {
    if (model.type() == SvmType.ONE_CLASS || !(header.has("probA") || header.has("probB"))) {
      return model;
    }
    double[] a = header.numbers("probA", model.rho().length);
    if (model.type().isRegression()) {
      return model.withLaplaceScale(a[0]);
    }
    double[] b = header.numbers("probB", a.length);
    List<Sigmoid> sigmoids = new ArrayList<>();
    for (int pair = 0; pair < a.length; pair++) {
      sigmoids.add(new Sigmoid(a[pair], b[pair]));
    }
    return model.withSigmoids(sigmoids);
  }

  private static SvmKernel kernel(Path file, ModelHeader header) throws InputException {
    SvmKernel.Type type =
        header.choice("kernel_type", SvmKernel.Type.values(), LibsvmWriter::spelling);
    double gamma = SvmKernel.of(type, 0, 0, 0).hasGamma() ? header.numbers("gamma", 1)[0] : 0;
    if (gamma < 0) {
      throw new InputException(file, "gamma is negative.");
    }
    int degree = type == SvmKernel.Type.POLYNOMIAL ? header.integers("degree", 1, 0)[0] : 0;
    return SvmKernel.of(
        type, degree, gamma, LibsvmWriter.hasCoef0(type) ? header.numbers("coef0", 1)[0] : 0);
  }

  /** Writes a model to a file, whole or not at all, on all cores. */
  public static void write(SvmModel model, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      write(model, output.stream(), Runtime.getRuntime().availableProcessors());
      output.commit();
    }
  }

  /** Writes a model to a stream, which stays open. */
  public static void write(SvmModel model, OutputStream out, int threads) throws IOException {
    write(model, Encoding.NONE, out, threads);
  }

  /** Writes a model with the encoding of its training data, which LIBSVM passes over. */
  public static void write(SvmModel model, Encoding encoding, OutputStream out, int threads)
      throws IOException {
    Arguments.positive("The number of threads", threads);
    new LibsvmWriter(model).write(encoding, out, new Workers(threads));
  }
}
