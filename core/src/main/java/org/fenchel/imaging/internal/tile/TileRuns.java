package org.fenchel.imaging.internal.tile;

import org.fenchel.imaging.TileStage;
import org.fenchel.solver.Options;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Outcome;

/** Runs a method on one tile after another, and reports how far that has got. */
final class TileRuns {
  private final Options options;
  private final TileSettings settings;
  private final long tiles;
  private long done;
  private long total;
  private long most;

  TileRuns(Options options, TileSettings settings, long tiles) {
    this.options = options;
    this.settings = settings;
    this.tiles = tiles;
  }

  /** Runs a method until the rule holds. The iteration limit is each tile's own. */
  Outcome run(Iteration method, StopRule rule) {
    // The tiles so far tell how long this one will take.
    double expected = done == 0 ? 200 : Math.max(1, (double) total / (double) done);
    Options own =
        options
            .stopRule(rule)
            .progress(
                check ->
                    settings.report(
                        TileStage.TILES,
                        ((double) done + Math.min(0.95, (double) check.iteration() / expected))
                            / (double) tiles));
    Driver driver = new Driver(own, rule, 0);
    Outcome outcome = driver.run(method);
    total += driver.iterations();
    most = Math.max(most, driver.iterations());
    settings.report(TileStage.TILES, (double) ++done / (double) tiles);
    return outcome;
  }

  /** Returns the iterations of all tiles so far. */
  long totalIterations() {
    return total;
  }

  /** Returns those of the slowest. */
  long mostIterations() {
    return most;
  }
}
