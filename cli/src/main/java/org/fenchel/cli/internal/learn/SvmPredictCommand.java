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
public final class SvmPredictCommand extends PeerPredictCommand {
  public SvmPredictCommand() {
    super(Peer.LIBSVM);
  }

  @Override
  Machine load(Path file, Options options) throws IOException {
    Encoded<SvmModel> stored = LibsvmModels.readEncoded(file, options.threads());
    return new Loaded(stored.model(), stored.encoding(), stored.model().predictor(options));
  }

  private record Loaded(SvmModel stored, Encoding encoding, Predictor model) implements Machine {
    @Override
    public boolean isRegression() {
      return stored.type().isRegression();
    }

    @Override
    public boolean isOneClass() {
      return stored.type() == SvmType.ONE_CLASS;
    }

    @Override
    public boolean hasProbabilities() {
      return stored.sigmoids().isPresent() || stored.laplaceScale().isPresent();
    }

    @Override
    public double[][] probabilities(Samples samples) {
      return model.probabilities(samples);
    }

    @Override
    public OptionalDouble laplaceScale() {
      return stored.laplaceScale();
    }

    @Override
    public Backend backend() {
      return model.backend();
    }

    @Override
    public Precision precision() {
      return model.precision();
    }

    @Override
    public List<String> warnings() {
      return model.warnings();
    }

    @Override
    public void close() {
      model.close();
    }
  }
}
