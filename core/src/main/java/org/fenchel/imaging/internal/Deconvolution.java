package org.fenchel.imaging.internal;

import java.util.Collections;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.routing.Workload;

/** Deblurring by {@link FourierAdmm} on a {@link PaddedGrid}. */
public final class Deconvolution extends ImageSolver<FourierAdmm> {
  // ADMM's penalties are fitted to photographs, micrographs and star fields, over blurs and noise
  // levels. A gap closes sooner with smaller ones than the objective does.
  private static final double FIT_PENALTY = 0.1;
  private static final double TRAVEL = 0.28;
  private static final double GAP_FACTOR = 0.5;

  /** The first threshold of the prior, as a share of the contrast. */
  private static final double THRESHOLD = 1 / 3.0;

  /**
   * Relative to the prior's penalty. Bounds hold few pixels, and their penalty damps all others.
   */
  private static final double BOX_PENALTY = 0.25;

  private final Tensor image;
  private final Model model;
  private final boolean needsResidual;
  private final PaddedGrid canvas;

  /** Neither term sees a constant, and without the mean {@code f32} resolves the picture. */
  private final double mean;

  /**
   * All that defines the problem, but for the pixels.
   *
   * @param contrast the standard deviation of the pixels
   * @param stopsOnGap whether the bounds are tight enough for that
   */
  public record Model(
      Dense psf,
      boolean periodic,
      PixelBounds bounds,
      double lambda,
      Variation variation,
      double contrast,
      boolean stopsOnGap) {
    /** Returns the same model with its PSF in another shape. */
    public Model with(Dense reshaped) {
      return new Model(reshaped, periodic, bounds, lambda, variation, contrast, stopsOnGap);
    }
  }

  /**
   * Poses the problem for an image on the host.
   *
   * @param hasOwnRule whether the user's stop rule may ask for the residual
   */
  public Deconvolution(Tensor image, Model model, double tolerance, boolean hasOwnRule) {
    super(FourierAdmm.NAME, tolerance);
    this.image = image;
    this.model = model;
    this.needsResidual = hasOwnRule || !model.stopsOnGap();
    this.canvas = new PaddedGrid(image.shape(), model.psf().shape(), model.periodic());
    this.mean = image.sum() / (double) image.size();
  }

  /** Returns how many arrays of the grid's size a solve holds. */
  public static double arrays(int rank, int channels, boolean hasBounds) {
    // Each channel has x, b, the data, h ∗ x and the terms' states. All share the filter's spectra.
    return channels * (5 + rank + (hasBounds ? 1 : 0)) + 3.9;
  }

  @Override
  protected boolean singleSuffices() {
    double magnitude = Math.max(model.contrast(), image.normInfinity() - Math.abs(mean));
    return SinglePrecision.finestTolerance(image, mean, magnitude) < tolerance;
  }

  @Override
  public Workload workload(Precision precision) {
    return workload(canvas.grid(), image.blocks().size(), precision);
  }

  /**
   * Forecasts a solve on a grid. A hundred iterations each pass over the arrays three times, in
   * about 22 launches.
   */
  public static Workload workload(Shape grid, int channels, Precision precision) {
    double bytes = arrays(grid.rank(), channels, true) * grid.size() * precision.bytes();
    return new Workload(precision, (long) bytes, 0, 300 * bytes, 0).withCalls(100 * 22, 100 * 0.5);
  }

  @Override
  protected boolean isBoundLoose() {
    return !model.stopsOnGap();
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
    Tensor data = site.zeros(new Space(Collections.nCopies(image.blocks().size(), canvas.grid())));
    for (int channel = 0; channel < image.blocks().size(); channel++) {
      Dense plane = Dense.blocksOf(image).get(channel);
      Dense.blocksOf(data).get(channel).setOnHost(grid -> canvas.spread(plane, mean, grid));
    }
    Tensor x = site.copy(point.orElse(data));
    Dense.blocksOf(data).forEach(block -> block.editOnHost(canvas::hideMargin));
    PeriodicTv prior =
        model.variation().periodic(image, canvas.grid(), canvas.scene(), model.lambda());
    double factor = model.stopsOnGap() ? GAP_FACTOR : 1;
    double rho = Penalties.ofThreshold(model.lambda(), THRESHOLD * model.contrast());
    PixelBounds bounds = new PixelBounds(model.bounds().low() - mean, model.bounds().high() - mean);
    Penalties penalties =
        new Penalties(
            factor * FIT_PENALTY,
            rho,
            bounds.equals(PixelBounds.NONE) ? 0 : BOX_PENALTY * rho,
            factor * TRAVEL);
    Tensor b = site.zerosLike(x);
    boolean hasMargin = !canvas.grid().equals(image.shape());
    BlurFit fit =
        new BlurFit(data, hasMargin, model.psf(), prior, penalties, Dense.blocksOf(b).get(0));
    return new FourierAdmm(
        fit,
        prior,
        bounds,
        penalties,
        new FourierAdmm.Goal(tolerance, needsResidual, isProvisional),
        x,
        b);
  }

  @Override
  protected Tensor point(FourierAdmm run) {
    return run.point();
  }

  @Override
  protected Tensor image(FourierAdmm run, boolean isFinal) {
    Tensor sharp = Blocks.map(image, plane -> Dense.onHost(plane.shape(), Precision.F64));
    crop(canvas, run, sharp);
    return sharp;
  }

  /** Sets a host tensor of the scene's shape to a run's answer, with the margin round the frame. */
  public void scene(FourierAdmm run, Tensor sharp) {
    crop(canvas.ofScene(), run, sharp);
  }

  private void crop(PaddedGrid part, FourierAdmm run, Tensor sharp) {
    for (int channel = 0; channel < sharp.blocks().size(); channel++) {
      part.crop(
          Dense.blocksOf(run.point()).get(channel).toHost(),
          mean,
          model.bounds(),
          Dense.blocksOf(sharp).get(channel));
    }
  }
}
