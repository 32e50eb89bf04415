package org.fenchel.solver.internal;

import java.util.Optional;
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
import org.fenchel.operator.internal.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Solution;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.certificate.Certificate;
import org.fenchel.solver.internal.certificate.Scales;

/** One solve of a {@link Model}: from the choice of back end to the user's solution. */
public final class Solve {
  /** A forecast needs a number of iterations, and first-order methods take some hundreds. */
  private static final double TYPICAL_ITERATIONS = 300;

  private final Model model;
  private final String method;
  private final boolean dataParallel;
  private final Wishes wishes;
  private final Options options;
  private final Precision precision;
  private final Driver driver;

  /** What a problem asks of its solve, beside the options. */
  public record Wishes(boolean singleFirst, Optional<ObjLongConsumer<Tensor>> observer) {
    public static final Wishes NONE = new Wishes(false, Optional.empty());
  }

  public Solve(Model model, String method, boolean dataParallel, Wishes wishes, Options options) {
    this.wishes = wishes;
    this.dataParallel = dataParallel;
    this.model = model;
    this.method = method;
    this.options = options;
    this.precision =
        options.precision().orElse(wishes.singleFirst() ? Precision.F32 : Precision.F64);
    double tolerance =
        options
            .tolerance()
            .orElse(options.precision().equals(Optional.of(Precision.F32)) ? 1e-4 : 1e-6);
    StopRule gap = StopRule.gap(tolerance);
    StopRule residual = StopRule.residual(tolerance);
    StopRule best =
        history ->
            (history.get(history.size() - 1).gap().isPresent() ? gap : residual).check(history);
    this.driver = new Driver(options, best, 0);
  }

  public Solution run(Function<Setup, Run> start) {
    return driver.solve(workload(), workspace -> run(start, model, new Site(workspace, precision)));
  }

  private Solution run(Function<Setup, Run> start, Model posed, Site site) {
    Tensor x =
        posed
            .start()
            .map(known -> site.copy(known.point()))
            .orElseGet(() -> site.zeros(posed.space()));
    Scales scales = Scales.of(posed, site.exact());
    boolean ownRule = options.stopRule().isPresent();
    Setup setup = new Setup(posed, site, method, x, new Certificate(posed, site, scales, ownRule));
    Run run;
    try {
      run = start.apply(setup);
    } catch (Infeasible contradiction) {
      run = contradiction.asRun(setup);
    }
    driver.limit(run.iterationLimit());
    Watched watched = new Watched(run, site, ownRule);
    wishes.observer().ifPresent(observer -> driver.show(watched::point, observer));
    Outcome outcome = driver.run(watched);
    Tensor solution = Blocks.map(run.point(), Dense::toHost);
    WarmStart state = new WarmStart(solution, run.duals(), run.balance(), scales.gradient());
    if (outcome.status() == Status.STALLED
        && site.precision() == Precision.F32
        && options.precision().isEmpty()) {
      Model resumed =
          new Model(posed.space(), posed.terms(), posed.constraints(), Optional.of(state));
      return run(start, resumed, new Site(site.workspace(), Precision.F64));
    }
    setup.warnings().forEach(driver::warn);
    watched.advice(outcome).ifPresent(driver::warn);
    return new Answer(
        driver.result(solution, outcome, method, site.workspace(), site.precision()),
        outcome.measurement().detail().violation(),
        posed,
        state,
        run.kktResiduals());
  }

  /** An iteration multiplies by each operator twice, and passes over each vector some ten times. */
  private Workload workload() {
    double entries = 0;
    double elements = (double) model.space().size();
    double denseEntries = 0;
    for (Term term : model.terms()) {
      entries += (double) (term.operator().entries() + term.function().entries());
      elements += (double) term.operator().output().size();
      denseEntries += Entries.areStored(term.operator()) ? (double) term.operator().entries() : 0;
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
    return onHost ? work.onHost() : work;
  }
}
