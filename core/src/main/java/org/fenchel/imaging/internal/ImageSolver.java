package org.fenchel.imaging.internal;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.GapOrResidual;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.MonitoredIteration;

/**
 * A restoration that is ready for one method. It runs in {@code f32} where that can reach the
 * tolerance, and goes on in {@code f64} if it stalls, unless the options fix the precision.
 *
 * @param <M> the method at work
 */
public abstract class ImageSolver<M extends Iteration> {
  private final String method;

  /** The gap or residual at which the solve stops by default. */
  protected final double tolerance;

  protected ImageSolver(String method, double tolerance) {
    this.method = method;
    this.tolerance = tolerance;
  }

  public final String method() {
    return method;
  }

  /** Returns the precision to start in. */
  public Precision precision(Options options) {
    return options.precision().orElseGet(() -> singleSuffices() ? Precision.F32 : Precision.F64);
  }

  protected abstract boolean singleSuffices();

  /** Forecasts the solve, for the choice of back end. */
  public abstract Workload workload(Precision precision);

  /**
   * Sets the method up.
   *
   * @param isProvisional whether the solve can go on in {@code f64}
   */
  public abstract M start(Site site, boolean isProvisional);

  /** Starts the method in {@code f64} from the iterates of a run that has stalled. */
  protected abstract M resume(M stalled, Site site);

  /** Returns the method's variable, in its site. */
  protected abstract Tensor point(M run);

  /**
   * Returns the restored image on the host.
   *
   * @param isFinal whether the solve is over, so that its arrays may be used for the result
   */
  protected abstract Tensor image(M run, boolean isFinal);

  /** Returns whether the lower bound is too loose to stop on. */
  protected boolean isBoundLoose() {
    return false;
  }

  /** Returns the default rule. */
  public final StopRule rule() {
    return history -> GapOrResidual.check(history, tolerance, isBoundLoose());
  }

  /**
   * Solves the problem.
   *
   * @param damaged gives the image to return if the deadline comes in the set-up
   */
  public final Result<Tensor> solve(
      Options options, Optional<ObjLongConsumer<Tensor>> observer, Supplier<Tensor> damaged) {
    Driver driver = new Driver(options, rule(), 0);
    Precision precision = precision(options);
    boolean isProvisional = precision == Precision.F32 && options.precision().isEmpty();
    BiFunction<M, Site, MonitoredIteration<M>> watched =
        (run, site) -> {
          observer.ifPresent(eye -> driver.show(() -> image(run, false), eye));
          return new MonitoredIteration<>(
              run, () -> point(run), site, options.stopRule().isPresent());
        };
    return driver.solve(
        workload(precision),
        workspace -> {
          Site site = new Site(workspace, precision);
          M first = driver.deadline().attempt(() -> start(site, isProvisional)).orElse(null);
          if (first == null) {
            return driver.stoppedInSetup(damaged.get(), method, workspace, precision);
          }
          Site exact = new Site(workspace, Precision.F64);
          Driver.Ending<MonitoredIteration<M>> ending =
              driver.runInMixedPrecision(
                  watched.apply(first, site),
                  stalled -> watched.apply(resume(stalled.state(), exact), exact));
          if (options.stopRule().isEmpty()) {
            GapOrResidual.warning(ending.outcome(), tolerance).ifPresent(driver::warn);
          }
          ending.method().advice(ending.outcome()).ifPresent(driver::warn);
          M last = ending.method().state();
          return driver.result(
              image(last, true), ending.outcome(), method, workspace, last.precision());
        });
  }
}
