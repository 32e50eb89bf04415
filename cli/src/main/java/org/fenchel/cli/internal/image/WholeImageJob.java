package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.imaging.Restoration;
import org.fenchel.io.image.Image;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** A restoration of an image that is held in memory. */
final class WholeImageJob implements RestoreJob {
  private final RestoreCommand command;
  private final SolveRun run;
  private final Image image;
  private final @Nullable ReferenceImage reference;
  private final Options options;
  private @Nullable Solved solved;

  /** The picture is a copy for some commands, so it is made once and only if it is needed. */
  private record Solved(Restoration<?> problem, Tensor solution, Lazy<Tensor> picture) {}

  /** Takes an image that gives the output its size, its depth and its metadata. */
  WholeImageJob(
      RestoreCommand command, SolveRun run, Image image, @Nullable ReferenceImage reference) {
    this.command = command;
    this.run = run;
    this.image = image;
    this.reference = reference;
    this.options = run.beginSolve();
  }

  @Override
  public Options options() {
    return options;
  }

  @Override
  public Tensor pixels() {
    return image.pixels();
  }

  @Override
  public PreparedSolve prepare(Restoration<?> problem) {
    return (goal, outputs) -> solve(problem, goal);
  }

  private Result<?> solve(Restoration<?> problem, Goal goal) throws IOException {
    Restoration<?> observed = observed(problem);
    Result<Tensor> result =
        run.withProgress(options, goal, "problem", given -> command.solve(observed, given));
    solved =
        new Solved(
            problem, result.solution(), new Lazy<>(() -> command.visible(result.solution())));
    return result;
  }

  private Restoration<?> observed(Restoration<?> problem) throws IOException {
    if (reference == null || run.plot().isEmpty()) {
      return problem;
    }
    ObjLongConsumer<Tensor> recorder = reference.recorder();
    return problem.observedBy((u, iteration) -> recorder.accept(command.visible(u), iteration));
  }

  @Override
  public void describe(Report report) {
    report.field("tiles", 1);
  }

  @Override
  public List<String> finish(Outputs outputs) throws IOException {
    Solved end = Objects.requireNonNull(solved);
    if (reference != null) {
      reference.write(reference.source().extent(), end.picture().get());
    }
    return command.write(image, end.solution(), end.picture(), outputs.create(command.output));
  }

  @Override
  public PlotImages pictures() throws IOException {
    Solved end = Objects.requireNonNull(solved);
    Tensor damaged = command.damaged(end.problem(), image);
    Tensor original = reference == null ? null : reference.clean();
    return new PlotImages(
        original, damaged, end.picture().get(), original == null ? damaged : original);
  }
}
