package org.fenchel.claims;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.fenchel.imaging.Boundary;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Degrade;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Inpaint;
import org.fenchel.imaging.Mri;
import org.fenchel.imaging.Noise;
import org.fenchel.imaging.Prior;
import org.fenchel.imaging.Restoration;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Test;

/**
 * What the image problems claim is true in any units and on any offset. The image is a vertical
 * band between two darker ones, so each minimiser has the same form and is known in closed form.
 */
class ImageClaimsTest {
  private static final Options OPTIONS =
      Options.defaults().backend(Backend.REFERENCE).threads(1).maxIterations(3000);

  private static final int KINDS = 10;
  private static final int HEIGHT = 4;

  /** The band has this width, and so have the two darker ones together. */
  private static final int BAND = 4;

  private static final int WIDTH = 2 * BAND;

  private final Audit audit = new Audit();

  private String name;
  private double unit;
  private double dark;
  private double jump;
  private double[] pixels;

  @Test
  void everyImageProblemTellsTheTruthOnRawData() {
    for (int seed : Audit.seeds(100)) {
      Distortion distortion = Distortion.of(seed);
      Random random = Distortion.random(~seed);
      name = "seed " + seed + ", " + distortion;
      // The objective goes with the square of the pixels' unit.
      unit = Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
      dark = unit * (1 + distortion.offset());
      jump = unit * (2 + random.nextInt(3));
      pixels = bands(dark, dark + jump);
      double lambda = unit * (1 + random.nextInt(3)) / 4;
      switch (seed % KINDS) {
        case 0 -> gaussian("denoise", Denoise.totalVariation(image()), lambda);
        case 1 ->
            gaussian(
                "denoise in bounds",
                Denoise.totalVariation(image()).bounds(0, 1e3 * (dark + jump)),
                lambda);
        case 2 -> impulse(lambda / unit);
        case 3 -> poisson(lambda / (dark + jump));
        case 4 -> inpaint(0);
        case 5 -> inpaint(lambda);
        case 6 -> fourier(lambda);
        case 7 -> deblur(lambda, false);
        case 8 -> deblur(lambda, true);
        default -> mri(lambda);
      }
    }
    // Bounds that are wide for the data give a loose gap, and so a warning.
    audit.assertTruthful(0.9, Map.of("deblur in bounds", 0.3));
  }

  private static double[] bands(double outside, double inside) {
    double[] values = new double[HEIGHT * WIDTH];
    Arrays.setAll(values, i -> (i % WIDTH + BAND / 2) / BAND == 1 ? inside : outside);
    return values;
  }

  private Tensor image() {
    return Tensor.wrap(pixels, HEIGHT, WIDTH);
  }

  /** Each row has two jumps, and both levels move by {@code 2λ/width} towards each other. */
  private static double shrunk(double lambda, double jump, double width) {
    return HEIGHT * (2 * lambda * jump - 4 * lambda * lambda / width);
  }

  private void gaussian(String method, Restoration<?> problem, double lambda) {
    check(
        method,
        problem.lambda(lambda),
        shrunk(lambda, jump, BAND),
        u -> sum(u, pixels, ImageClaimsTest::square) + lambda * variation(u));
  }

  /** A band that is wider than {@code 2λ} is kept as it is. */
  private void impulse(double lambda) {
    check(
        "denoise impulses",
        Denoise.totalVariation(image()).noise(Noise.IMPULSE).lambda(lambda),
        2 * HEIGHT * lambda * jump,
        u -> sum(u, pixels, (a, b) -> Math.abs(a - b)) + lambda * variation(u));
  }

  /**
   * The levels become {@code f/(1 ∓ s)} with {@code s = 2λ/width}, and the dual gives the value.
   */
  private void poisson(double lambda) {
    double s = 2 * lambda / BAND;
    check(
        "denoise counts",
        Denoise.totalVariation(image()).noise(Noise.POISSON).lambda(lambda),
        HEIGHT * BAND * (dark * Math.log1p(-s * s) + jump * Math.log1p(s)),
        u -> sum(u, pixels, (a, b) -> a - b - b * Math.log1p((a - b) / b)) + lambda * variation(u));
  }

  /** One column of the band and one beside it are missing, and take the level around them. */
  private void inpaint(double lambda) {
    boolean[] missing = new boolean[pixels.length];
    double[] known = pixels.clone();
    for (int i = 0; i < missing.length; i++) {
      missing[i] = i % WIDTH == 0 || i % WIDTH == BAND;
      known[i] = missing[i] ? Double.NaN : known[i];
    }
    // The left band has one known column, the middle three and the right two.
    double fitted = HEIGHT * (2 * lambda * jump - lambda * lambda * (1 + 4.0 / 3 + 0.5) / 2);
    check(
        lambda == 0 ? "inpaint" : "inpaint with noise",
        Inpaint.of(image(), missing).lambda(lambda),
        lambda == 0 ? 2 * HEIGHT * jump : fitted,
        u ->
            sum(u, known, (a, b) -> Double.isNaN(b) ? 0 : square(a, b))
                + (lambda == 0 ? 1 : lambda) * variation(u));
  }

  /** Of a constant image, half of which is known, only the mean's coefficient is not zero. */
  private void fourier(double lambda) {
    double[] flat = bands(dark, dark);
    boolean[] missing = new boolean[flat.length];
    for (int i = 0; i < missing.length; i++) {
      missing[i] = i % 2 == 0;
    }
    Inpaint problem =
        Inpaint.of(Tensor.wrap(flat, HEIGHT, WIDTH), missing).prior(Prior.FOURIER).lambda(lambda);
    Result<Tensor> result = problem.solve(OPTIONS);
    double optimum = lambda * Math.sqrt(flat.length) * dark - lambda * lambda;
    audit.check("inpaint spectra", name, result, result.objective(), optimum, 1e-3);
  }

  /**
   * The blur is {@code (1, 6, 1)/8} across rows, which are all alike. So it changes neither the
   * image nor the minimiser.
   */
  private void deblur(double lambda, boolean bounded) {
    Tensor psf = Tensor.wrap(new double[] {1, 6, 1}, 3, 1);
    Deblur problem = Deblur.totalVariation(image(), psf).boundary(Boundary.PERIODIC).lambda(lambda);
    ToDoubleFunction<double[]> objective =
        u -> {
          double[] misfit = new double[u.length];
          Arrays.setAll(misfit, i -> u[i] - pixels[i]);
          double fit = 0;
          for (int i = 0; i < u.length; i++) {
            double beside =
                misfit[(i + WIDTH) % u.length] + misfit[(i + u.length - WIDTH) % u.length];
            fit += square((6 * misfit[i] + beside) / 8, 0);
          }
          return fit + lambda * variation(u);
        };
    check(
        bounded ? "deblur in bounds" : "deblur",
        bounded ? problem.bounds(0, 2 * (dark + jump)) : problem,
        shrunk(lambda, jump, BAND),
        objective);
  }

  /** With every sample measured this is denoising, but for the rounding of the samples. */
  private void mri(double lambda) {
    Mri problem = Mri.totalVariation(Degrade.kspace(image()), allMeasured()).lambda(lambda);
    Result<Tensor> result = problem.solve(OPTIONS);
    double[] u = result.solution().blocks().get(0).toDoubleArray();
    double attained = sum(u, pixels, ImageClaimsTest::square) + lambda * variation(u);
    audit.check(
        "mri", name, result, attained, shrunk(lambda, jump, BAND), problem.defaultTolerance());
  }

  private static boolean[] allMeasured() {
    boolean[] measured = new boolean[HEIGHT * WIDTH];
    Arrays.fill(measured, true);
    return measured;
  }

  private void check(
      String method, Restoration<?> problem, double optimum, ToDoubleFunction<double[]> objective) {
    Result<Tensor> result = problem.solve(OPTIONS);
    double attained = objective.applyAsDouble(result.solution().toDoubleArray());
    audit.check(method, name, result, attained, optimum, problem.defaultTolerance());
  }

  private static double square(double a, double b) {
    return (a - b) * (a - b) / 2;
  }

  private static double sum(double[] u, double[] f, DoubleBinaryOperator term) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum += term.applyAsDouble(u[i], f[i]);
    }
    return sum;
  }

  private static double variation(double[] u) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum +=
          Math.hypot(
              (i + 1) % WIDTH == 0 ? 0 : u[i + 1] - u[i],
              i + WIDTH < u.length ? u[i + WIDTH] - u[i] : 0);
    }
    return sum;
  }
}
