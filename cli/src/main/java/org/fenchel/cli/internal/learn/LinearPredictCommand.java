package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.io.data.Encoded;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.solver.Options;
import org.fenchel.svm.Samples;
import org.fenchel.svm.linear.LinearModel;
import picocli.CommandLine.Command;

/** The command {@code fenchel linear predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Apply a linear model of Fenchel's or LIBLINEAR's.",
      "The data is read in batches, so it may be of any length."
    },
    footer =
        "%nExample:%n  fenchel linear train -s 2 -B 1 examples/digits.train digits.model%n  fenchel linear predict examples/digits.test digits.model digits.out")
public final class LinearPredictCommand extends PeerPredictCommand {
  public LinearPredictCommand() {
    super(Peer.LIBLINEAR);
  }

  @Override
  Machine load(Path file, Options options) throws IOException {
    Encoded<LinearModel> stored = LiblinearModels.readEncoded(file);
    if (options.backend() != Backend.AUTO) {
      // No back end is needed, but asking for one that is missing is an error all the same.
      Router.open(options.backend(), 1).close();
    }
    return new Loaded(stored.model(), stored.encoding());
  }

  private record Loaded(LinearModel model, Encoding encoding) implements Machine {
    @Override
    public boolean isRegression() {
      return model.type().isRegression();
    }

    @Override
    public boolean hasProbabilities() {
      return model.type().isLogistic();
    }

    @Override
    public double[][] probabilities(Samples samples) {
      return model.probabilities(samples);
    }
  }
}
