package org.fenchel.imaging.internal;

import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.routing.Workload;

/** MRI reconstruction by {@link FourierAdmm}, from the zero-filled image. */
public final class Reconstruction extends ImageSolver<FourierAdmm> {
  /** The threshold of the prior, as a share of the contrast. */
  private static final double THRESHOLD = 0.1;

  private final Scan scan;
  private final double lambda;
  private final Variation variation;

  public Reconstruction(Scan scan, double lambda, Variation variation, double tolerance) {
    super(FourierAdmm.NAME, tolerance);
    this.scan = scan;
    this.lambda = lambda;
    this.variation = variation;
  }

  @Override
  protected boolean singleSuffices() {
    return scan.finestTolerance() < tolerance;
  }

  /** Some tens of iterations each pass over the arrays three times. */
  @Override
  public Workload workload(Precision precision) {
    long bytes = (7 + 2L * scan.shape().rank()) * scan.shape().size() * precision.bytes();
    return new Workload(precision, bytes, 0, 100 * (double) bytes, 0)
        .withCalls(100 * 12, 100 * 0.5);
  }

  @Override
  public FourierAdmm start(Site site, boolean isProvisional) {
    return start(site, isProvisional, Optional.empty());
  }

  @Override
  protected FourierAdmm resume(FourierAdmm stalled, Site site) {
    FourierAdmm next = start(site, false, Optional.of(stalled.point()));
    next.assign(stalled);
    return next;
  }

  private FourierAdmm start(Site site, boolean isProvisional, Optional<Tensor> point) {
    Tensor x = point.map(site::copy).orElseGet(() -> site.place(scan.zeroFilled(site.precision())));
    Tensor b = site.zerosLike(x);
    PeriodicTv prior = variation.periodic(x, scan.shape(), scan.shape(), lambda);
    double rho = Penalties.ofThreshold(lambda, THRESHOLD * scan.contrast());
    return new FourierAdmm(
        new KspaceFit(scan, prior, site),
        prior,
        PixelBounds.NONE,
        new Penalties(1, rho, 0, 0),
        new FourierAdmm.Goal(tolerance, true, isProvisional),
        x,
        b);
  }

  @Override
  protected Tensor point(FourierAdmm run) {
    return run.point();
  }

  @Override
  protected Tensor image(FourierAdmm run, boolean isFinal) {
    return Blocks.map(run.point(), Dense::toHost);
  }
}
