package org.fenchel.cli.internal;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.fenchel.io.InputException;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/** A solve on a file's data, with a progress bar, whose complaints are put down to that file. */
public record MonitoredSolve(Path data, Options options, boolean quiet, Console console) {
  public <T> Result<T> solve(Goal goal, Function<Options, Result<T>> solve) throws InputException {
    console.interruption().beginSolve();
    try (Progress progress = new Progress(console, quiet, goal)) {
      return solve.apply(options.progress(progress));
    } catch (IllegalArgumentException e) {
      throw new InputException(data, Objects.toString(e.getMessage()));
    }
  }
}
