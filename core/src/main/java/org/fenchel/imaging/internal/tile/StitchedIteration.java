package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.internal.tv.TvGap;
import org.jspecify.annotations.Nullable;

/**
 * Chambolle-Pock on a whole image whose state is on disk.
 *
 * <p>An iteration reaches one pixel further. So a <em>round</em> takes each window through one
 * iteration fewer than its halo is wide, and its core is then exactly what the method would have
 * made of the whole image. Hence it converges as that does, however small the tiles.
 */
final class StitchedIteration implements Iteration {
  /** A round reads and writes the whole state, so it should take many steps. */
  private static final int HALO = 64;

  /** The gap of the accelerated method falls like about this power of its primal step. */
  private static final double ORDER = 3;

  private final TvTiles problem;
  private final TvState state;
  private final Workspace workspace;
  private final Driver driver;
  private final int threads;
  private final TvGap gap;
  private Workspace arrays;
  private Region window;
  private TileGrid grid;
  private int halo;
  private double tau;

  /** Adapts the steps of the form that is not accelerated. */
  private @Nullable StoredBalance balance;

  private long stepsTaken;
  private double expectedSteps = Double.NaN;
  private double latestGap;
  private Optional<StopReason> lackOfRoom = Optional.empty();

  /** Takes over from tiles, whose windows are the largest that the memory allows. */
  StitchedIteration(
      TvTiles problem,
      TvState state,
      Workspace workspace,
      TileGrid tiles,
      Driver driver,
      int threads) {
    this.problem = problem;
    this.state = state;
    this.workspace = workspace;
    this.driver = driver;
    this.threads = threads;
    PixelSource source = state.source();
    this.gap =
        new TvGap(
            problem.fit(),
            problem.range().low(),
            problem.range().high(),
            problem.lambda(),
            source.extent().size() * source.channels(),
            ProblemScales.of(problem.tolerance()));
    this.arrays = workspace.recycling();
    this.window = tiles.window();
    this.grid = tiles;
    plan();
  }

  /**
   * Finds the widest halo for windows that are no larger than the tiles', and so fit their arrays.
   */
  private void plan() {
    Region whole = state.source().extent();
    double pixels = (double) window.size();
    Optional<TileGrid> found = Optional.empty();
    for (halo = Math.max(2, TileGrid.affordableHalo(whole, pixels, HALO)) + 1;
        found.isEmpty() && halo > 2; ) {
      found = TvTiles.grid(whole, pixels, --halo);
    }
    grid = found.orElseThrow();
  }

  /** Returns the scope in which windows hand their arrays on. */
  Workspace arrays() {
    return arrays;
  }

  /** Notes the primal step on which the tiles ended. */
  void continueWith(double primalStep) {
    tau = primalStep;
  }

  /** Goes on in {@code f64}, with windows of half the size, if the disk has room. */
  StitchedIteration inDoublePrecision() {
    PixelSource source = state.source();
    if (lackOfRoom.isEmpty()) {
      try {
        state.widen();
      } catch (IOException e) {
        giveUp(e);
        return this;
      }
      arrays.close();
      arrays = workspace.recycling();
      window =
          problem
              .grid(source.extent(), source.channels(), Precision.F64, state.settings())
              .window();
      plan();
    }
    return this;
  }

  @Override
  public void step() {
    advance(1);
  }

  @Override
  public int stepsAtOnce() {
    return halo - 1;
  }

  /** A check reads the whole state too, so checks thin out as the rounds go on. */
  @Override
  public int stepsBetweenChecks(long taken) {
    return stepsAtOnce() * (int) Math.min(16, 1 + taken / stepsAtOnce() / 8);
  }

  @Override
  public void advance(int steps) {
    if (balance == null && problem.fit().strongConvexity() == 0) {
      Gradient gradient =
          new Gradient(
              Regions.shape(window, state.source().extent()),
              1,
              window.depth() > 1 ? problem.variation().sliceWeight() : 1);
      balance =
          new StoredBalance(
              state, tau, PrimalDual.dualUnit(problem.fit().loss(), gradient), workspace);
    }
    double next = tau;
    for (long k = 0; k < grid.count(); k++) {
      TileGrid.Tile tile = grid.tile(k);
      Deadline.poll(steps * tile.window().size());
      try (Workspace scope = arrays.scope()) {
        Site site = new Site(scope, state.precision());
        Tensor data = state.data(tile.window(), scope);
        PrimalDual method = problem.solver(data).startAt(site.zerosLike(data), site);
        state.load(tile.window(), method.point(), method.dual());
        closeEdges(method.dual());
        method.continueWith(tau);
        method.advance(steps);
        next = method.primalStep();
        state.storeNext(tile, method);
      }
      reportSeams((double) steps * (double) (k + 1) / (double) grid.count());
    }
    state.finishRound();
    stepsTaken += steps;
    tau = balance != null ? balance.after(steps) : next;
  }

  /** The sweep takes the field to be zero at the last index of its axis. */
  private static void closeEdges(Tensor field) {
    Shape shape = field.shape();
    for (int k = 0; k < field.blocks().size(); k++) {
      int stride = shape.stride(k % shape.rank());
      int period = stride * shape.extent(k % shape.rank());
      double[] zeros = new double[Math.min(stride, shape.extent(shape.rank() - 1))];
      Dense.blocksOf(field)
          .get(k)
          .editOnHost(
              p -> {
                for (int end = period; end <= p.length(); end += period) {
                  for (int i = end - stride; i < end; i += zeros.length) {
                    p.set(i, zeros);
                  }
                }
              });
    }
  }

  @Override
  public Measurement measure() {
    boolean isFirst = Double.isNaN(expectedSteps);
    Measurement measurement;
    try (Workspace host = Router.open(workspace.hostBackend(), threads)) {
      DoubleConsumer progress =
          isFirst
              ? share -> state.settings().report(TileStage.CHECK, share)
              : share -> reportSeams(0);
      measurement = gap.measure(new StreamedMeter(problem, state, window, arrays, host, progress));
    }
    latestGap = measurement.gap().orElse(1);
    double factor = StrictMath.pow(Math.max(1, latestGap / problem.tolerance()), 1 / ORDER);
    if (isFirst && problem.fit().strongConvexity() > 0) {
      // The step that a fresh run would have when its gap is this wide
      tau = Math.min(1, tau * factor);
    }
    expectedSteps =
        (double) stepsTaken
            + Math.max(stepsBetweenChecks(stepsTaken), (double) driver.iterations() * (factor - 1));
    return measurement;
  }

  /**
   * Reports the share of the steps that the gap should still need, given those of a round under
   * way.
   */
  private void reportSeams(double stepsOfRound) {
    double done = (double) stepsTaken + stepsOfRound;
    state.settings().report(TileStage.SEAMS, Math.min(done / expectedSteps, 1));
  }

  /** Asked only if the solve is to go on, which is when the rounds need their file. */
  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    if (lackOfRoom.isEmpty()) {
      try {
        state.prepareRounds();
      } catch (IOException e) {
        giveUp(e);
      }
    }
    return lackOfRoom;
  }

  /** What the tiles have reached is worth keeping, so the solve ends as stalled. */
  private void giveUp(IOException cause) {
    driver.warn("The seams between tiles need more scratch space to close. " + cause.getMessage());
    lackOfRoom = Optional.of(new StopReason("gap", latestGap, problem.tolerance()));
  }

  @Override
  public StallRule stallRule() {
    return StallRule.PLATEAU;
  }

  @Override
  public long iterationLimit() {
    return 100_000;
  }

  @Override
  public Precision precision() {
    return state.precision();
  }
}
