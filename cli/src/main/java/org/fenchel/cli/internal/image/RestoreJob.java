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
  record Pictures(@Nullable Tensor original, Tensor damaged, Tensor restored, Tensor exposure) {}

  /** Returns the options, whose clock has run since the input was read. */
  Options options();

  /** Returns the pixels to pose the problem for: the image, or a sample with its statistics. */
  Tensor pixels();

  /** Solves a problem whose weight is fixed. The job may start to write its result. */
  Result<?> solve(Restoration<?> problem, Goal goal, Outputs outputs) throws IOException;

  /** Says into how many pieces the solve was cut. */
  void describe(Report report);

  /** Ends the result and its comparison with the reference, and returns the format's warnings. */
  List<String> finish(Outputs outputs) throws IOException;

  /** Returns the pictures of a job that is finished. */
  Pictures pictures() throws IOException;
}
