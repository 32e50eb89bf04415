package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Report;
import org.fenchel.imaging.Restoration;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** An image on its way from the input to the output, in one piece or in tiles. */
sealed interface RestoreJob permits WholeImageJob, StreamedJob {
  /** What a plot shows, each with the black and white that suit {@code exposure}. */
  record PlotImages(@Nullable Tensor original, Tensor damaged, Tensor restored, Tensor exposure) {}

  /** A solve, which may start to write its result. */
  interface PreparedSolve {
    Result<?> run(Goal goal, Outputs outputs) throws IOException;
  }

  /** Returns the options, whose clock has run since the input was read. */
  Options options();

  /** Returns the pixels to pose the problem for: the image, or a sample with its statistics. */
  Tensor pixels() throws IOException;

  /** Takes the problem for those pixels, with its weight fixed, and returns how to solve it. */
  PreparedSolve prepare(Restoration<?> problem);

  /** Says into how many pieces the solve was cut. */
  void describe(Report report);

  /** Ends the result and its comparison with the reference, and returns the format's warnings. */
  List<String> finish(Outputs outputs) throws IOException;

  /** Returns the pictures of a job that is finished. */
  PlotImages pictures() throws IOException;
}
