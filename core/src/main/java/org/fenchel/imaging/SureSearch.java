package org.fenchel.imaging;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.proximal.PrimalDual;

/**
 * Finds the weight with the least squared error, by Stein's unbiased estimate of that error.
 *
 * <p>With noise of variance 1, the error of an estimator {@code u(f)} is {@code ‖u − f‖² + 2·div u}
 * up to a constant. The divergence is measured with one random probe {@code b}, as {@code ⟨b, u(f +
 * εb) − u(f)⟩/ε} (Ramani, Blu and Unser, 2008). It all happens on a {@link TileSample}, so the cost
 * does not grow with the image.
 */
final class SureSearch {
  private static final double PROBE_SIZE = 0.05;
  private static final int ITERATIONS = 30;
  private static final double RATIO = 1.35;
  private static final int MAX_MOVES = 8;

  private final Workspace workspace;
  private final int groupSize;
  private final Tensor noisy;
  private final Tensor probed;
  private final Tensor inside;
  private final Tensor probe;

  SureSearch(Tensor image, double sigma, int groupSize, Workspace workspace) {
    TileSample mosaic = TileSample.of(image, sigma);
    this.workspace = workspace;
    this.groupSize = groupSize;
    this.noisy = workspace.place(mosaic.pixels(), Precision.F32);
    this.inside = workspace.place(mosaic.inside(), Precision.F32);
    this.probe = workspace.place(randomSigns(noisy), Precision.F32);
    this.probed = workspace.zerosLike(noisy, Precision.F32);
    probed.combine(1, noisy, PROBE_SIZE, probe);
  }

  /** Returns the best weight in units of the noise level. */
  double best() {
    // Noise in a group of n components has a norm of about √n.
    double weight = 0.45 * Math.sqrt(groupSize);
    double below = risk(weight / RATIO);
    double here = risk(weight);
    double above = risk(weight * RATIO);
    for (int move = 0; move < MAX_MOVES && Math.min(below, above) < here; move++) {
      if (above < below) {
        weight *= RATIO;
        below = here;
        here = above;
        above = risk(weight * RATIO);
      } else {
        weight /= RATIO;
        above = here;
        here = below;
        below = risk(weight / RATIO);
      }
    }
    // The vertex of the parabola through the three, in the logarithm of the weight.
    double curvature = below - 2 * here + above;
    double shift = curvature > 0 ? (below - above) / (2 * curvature) : 0;
    return weight * StrictMath.pow(RATIO, Math.max(-1, Math.min(1, shift)));
  }

  private double risk(double weight) {
    try (Workspace scope = workspace.scope()) {
      Tensor denoised = denoise(noisy, weight, scope);
      Tensor response = denoise(probed, weight, scope);
      response.combine(1 / PROBE_SIZE, response, -1 / PROBE_SIZE, denoised);
      response.multiply(response, inside);
      denoised.combine(1, denoised, -1, noisy);
      denoised.multiply(denoised, inside);
      return denoised.dot(denoised) + 2 * response.dot(probe);
    }
  }

  /** A fixed number of iterations makes the estimator smooth in its input, as the probe needs. */
  private Tensor denoise(Tensor input, double weight, Workspace scope) {
    Gradient gradient = new Gradient(input.shape(), input.blocks().size());
    Term prior = new Term(new GroupNorm(weight, groupSize), gradient);
    Site site = new Site(scope, Precision.F32);
    PrimalDual run =
        PrimalDual.restoring(
            new ImageFit(PixelFit.PLAIN, input),
            prior,
            site.copy(input),
            site,
            0,
            OptionalDouble.empty());
    run.advance(ITERATIONS);
    return run.point();
  }

  private static Tensor randomSigns(Tensor template) {
    SplittableRandom random = new SplittableRandom(1);
    List<Tensor> planes = new ArrayList<>();
    for (Tensor plane : template.blocks()) {
      float[] signs = new float[plane.shape().size()];
      for (int i = 0; i < signs.length; i++) {
        signs[i] = (random.nextInt() >> 31) | 1;
      }
      planes.add(Dense.wrap(signs, plane.shape()));
    }
    return Tensor.ofBlocks(planes);
  }
}
