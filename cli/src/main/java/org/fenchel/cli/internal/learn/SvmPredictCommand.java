package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.data.Encoded;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;
import picocli.CommandLine.Command;

/** The command {@code fenchel svm predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Predict labels or values with a model of Fenchel's or LIBSVM's.",
      "The data is read in batches, so it may be of any length."
    },
    footer =
        "%nExample:%n  fenchel svm train -c 10 -g 0.1 examples/digits.train digits.model%n  fenchel svm predict examples/digits.test digits.model digits.out")
public final class SvmPredictCommand extends PredictCommand {
  public SvmPredictCommand() {
    super(Peer.LIBSVM);
  }

  @Override
  Machine load(Path file, Options options) throws IOException {
    Encoded<SvmModel> stored = LibsvmModels.readEncoded(file, options.threads());
    return new Loaded(stored.model(), stored.encoding(), stored.model().predictor(options));
  }

  private record Loaded(SvmModel model, Encoding encoding, Predictor predictor) implements Machine {
    @Override
    public boolean isRegression() {
      return model.type().isRegression();
    }

    @Override
    public boolean isOneClass() {
      return model.type() == SvmType.ONE_CLASS;
    }

    @Override
    public int[] labels() {
      return model.labels();
    }

    @Override
    public double[] predict(Samples samples) {
      return predictor.predict(samples);
    }

    @Override
    public boolean hasProbabilities() {
      return model.sigmoids().isPresent() || model.laplaceScale().isPresent();
    }

    @Override
    public double[][] probabilities(Samples samples) {
      return predictor.probabilities(samples);
    }

    @Override
    public OptionalDouble laplaceScale() {
      return model.laplaceScale();
    }

    @Override
    public Backend backend() {
      return predictor.backend();
    }

    @Override
    public Precision precision() {
      return predictor.precision();
    }

    @Override
    public List<String> warnings() {
      return predictor.warnings();
    }

    @Override
    public void close() {
      predictor.close();
    }
  }
}
