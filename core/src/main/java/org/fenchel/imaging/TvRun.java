package org.fenchel.imaging;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjLongConsumer;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.proximal.PrimalDual;

/** Chambolle-Pock on one denoising problem, with the iterates that it works on. */
final class TvRun {
  private final List<Term> terms;
  private final double tolerance;
  private final OptionalDouble magnitude;
  private final Workspace workspace;
  private final PrimalDual method;

  /**
   * Starts from the noisy image and a zero dual field. The magnitude is that of the largest pixel.
   */
  TvRun(
      Tensor noisy,
      GroupNorm norm,
      Gradient gradient,
      Precision precision,
      double tolerance,
      OptionalDouble magnitude,
      Workspace workspace) {
    this(
        List.of(
            new Term(new SquaredDistance(1, noisy), new Identity(Space.of(noisy))),
            new Term(norm, gradient)),
        noisy,
        precision,
        tolerance,
        magnitude,
        workspace);
  }

  private TvRun(
      List<Term> terms,
      Tensor start,
      Precision precision,
      double tolerance,
      OptionalDouble magnitude,
      Workspace workspace) {
    this.tolerance = tolerance;
    this.magnitude = magnitude;
    this.terms = terms;
    this.workspace = workspace;
    Site site = new Site(workspace, precision);
    this.method = PrimalDual.denoising(terms, site.copy(start), site, tolerance, magnitude);
  }

  /**
   * Forecasts a solve. It holds the data twice and the three iterates twice at most. An iteration
   * reads them all and writes all but the data, and photographs take about {@code 0.8/√tolerance}
   * of them.
   */
  static Workload workload(Tensor noisy, double lambda, Precision precision, double tolerance) {
    long array = noisy.size() * precision.bytes();
    double iterations = lambda == 0 ? 0 : 0.8 / Math.sqrt(Math.max(tolerance, 1e-10));
    return new Workload(
        precision,
        (2L * noisy.shape().rank() + 3) * array + noisy.size() * noisy.precision().bytes(),
        0,
        (2 * noisy.shape().rank() + 3) * iterations * array,
        0);
  }

  /** Returns a run that goes on from this one's iterates in {@code f64}. */
  TvRun inDoublePrecision() {
    TvRun next = new TvRun(terms, image(), Precision.F64, tolerance, magnitude, workspace);
    next.method.dual().assign(method.dual());
    return next;
  }

  PrimalDual method() {
    return method;
  }

  Outcome under(Driver driver, Optional<ObjLongConsumer<Tensor>> observer) {
    observer.ifPresent(present -> driver.show(method::point, present));
    return driver.run(method);
  }

  Tensor image() {
    return method.point();
  }
}
