package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.operator.internal.OperatorEntries;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Solution;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.certificate.Certificate;
import org.fenchel.solver.internal.certificate.ProblemScales;
import org.jspecify.annotations.Nullable;

/** One solve of a {@link CompositeProblem}: from the choice of back end to the user's solution. */
public final class ProblemSolve {
  /** The default in {@code f64}. */
  static final double TOLERANCE = 1e-6;

  /** A forecast needs a number of iterations, and first-order methods take some hundreds. */
  private static final double TYPICAL_ITERATIONS = 300;

  private final CompositeProblem model;
  private final String method;
  private final boolean dataParallel;
  private final Settings settings;
  private final Options options;
  private final Precision precision;
  private final double tolerance;
  private final Driver driver;
  private @Nullable Certificate certificate;

  /** What a problem asks of its solve, beside the options. */
  public record Settings(boolean singleFirst, Optional<ObjLongConsumer<Tensor>> observer) {
    public static final Settings NONE = new Settings(false, Optional.empty());
  }

  public ProblemSolve(
      CompositeProblem model,
      String method,
      boolean dataParallel,
      Settings settings,
      Options options) {
    this.settings = settings;
    this.dataParallel = dataParallel;
    this.model = model;
    this.method = method;
    this.options = options;
    this.precision =
        options.precision().orElse(settings.singleFirst() ? Precision.F32 : Precision.F64);
    this.tolerance =
        options
            .tolerance()
            .orElse(options.precision().equals(Optional.of(Precision.F32)) ? 1e-4 : TOLERANCE);
    this.driver = new Driver(options, this::defaultRule, 0);
  }

  private List<StopReason> defaultRule(List<Checkpoint> history) {
    return GapOrResidual.check(
        history, tolerance, certificate != null && certificate.isBoundLoose());
  }

  public Solution run(Function<Setup, Run> start) {
    return driver.solve(workload(), workspace -> run(start, new Site(workspace, precision)));
  }

  private Solution run(Function<Setup, Run> start, Site site) {
    MonitoredIteration<Run> first =
        driver.deadline().attempt(() -> prepare(start, model, site)).orElse(null);
    if (first == null) {
      return stoppedInSetup(site);
    }
    Site exact = new Site(site.workspace(), Precision.F64);
    Driver.Ending<MonitoredIteration<Run>> ending =
        driver.runInMixedPrecision(
            first, stalled -> prepare(start, resumed(stalled.state()), exact));
    Outcome outcome = ending.outcome();
    Run run = ending.method().state();
    WarmStart reached = warmStart(run, run.balance());
    run.setup.warnings().forEach(driver::warn);
    ending.method().advice(outcome).ifPresent(driver::warn);
    if (options.stopRule().isEmpty()) {
      GapOrResidual.warning(outcome, tolerance).ifPresent(driver::warn);
    }
    return new ProblemSolution(
        driver.result(reached.point(), outcome, method, site.workspace(), run.precision()),
        outcome.measurement().detail().violation(),
        run.setup.model(),
        reached,
        run.kktResiduals());
  }

  /** Returns the problem, to be started where a run has stalled. */
  private CompositeProblem resumed(Run stalled) {
    // Steps that were balanced on a frozen point are no guide.
    WarmStart state = warmStart(stalled, OptionalDouble.empty());
    return new CompositeProblem(
        model.space(), model.terms(), model.constraints(), Optional.of(state));
  }

  private static WarmStart warmStart(Run run, OptionalDouble balance) {
    Tensor point = Blocks.map(run.point(), Dense::toHost);
    return new WarmStart(point, run.duals(), balance, run.setup.certificate().scales().gradient());
  }

  /** Does the set-up, whose norms and factorisations the deadline may cut short. */
  private MonitoredIteration<Run> prepare(
      Function<Setup, Run> start, CompositeProblem posed, Site site) {
    Tensor x =
        posed
            .start()
            .map(known -> site.copy(known.point()))
            .orElseGet(() -> site.zeros(posed.space()));
    ProblemScales scales = ProblemScales.of(posed, site.exact(), tolerance);
    certificate = new Certificate(posed, site, scales, options.stopRule().isPresent());
    if (driver.isProvisional(site.precision())) {
      certificate.expectDoublePrecision();
    }
    Setup setup = new Setup(posed, site, method, x, certificate);
    Run run;
    try {
      run = start.apply(setup);
    } catch (InfeasibleException contradiction) {
      run = contradiction.asRun(setup);
    }
    if (settings.observer().isPresent()) {
      driver.show(run::point, settings.observer().get());
    }
    return new MonitoredIteration<>(run, run::point, site, options.stopRule().isPresent());
  }

  /** Returns the starting point, of which nothing is known. */
  private Solution stoppedInSetup(Site site) {
    WarmStart start =
        model
            .start()
            .orElseGet(() -> WarmStart.at(Blocks.map(site.zeros(model.space()), Dense::toHost)));
    return new ProblemSolution(
        driver.stoppedInSetup(
            start.point().copy(site.precision()), method, site.workspace(), site.precision()),
        model.every(Trait.FINITE) ? 0 : Double.NaN,
        model,
        start,
        Optional.empty());
  }

  /** An iteration multiplies by each operator twice, and passes over each vector some ten times. */
  private Workload workload() {
    double entries = 0;
    double elements = (double) model.space().size();
    double denseEntries = 0;
    for (Term term : model.terms()) {
      entries += (double) (term.operator().entries() + term.function().entries());
      elements += (double) term.operator().output().size();
      denseEntries +=
          OperatorEntries.areStored(term.operator()) ? (double) term.operator().entries() : 0;
    }
    Workload work =
        new Workload(
            precision,
            (long)
                ((3 * entries - 2 * denseEntries + 16 * elements)
                    * (precision == Precision.F64 ? 8 : 12)),
            0,
            TYPICAL_ITERATIONS * (2 * entries + 10 * elements) * precision.bytes(),
            TYPICAL_ITERATIONS * 4 * denseEntries);
    boolean onHost =
        !dataParallel
            || model.any(Trait.ON_HOST)
            || !model.where(term -> term.operator().isOnHost()).isEmpty();
    return onHost
        ? work.onHost()
        : work.withCalls(15.0 * TYPICAL_ITERATIONS, 3.0 * TYPICAL_ITERATIONS);
  }
}
