package org.fenchel.function;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.LinearOperator;

/**
 * Tests of a gradient, an adjoint or a prox that you wrote. They work in {@code f64} along seeded
 * random directions, so a finding repeats. Passing is evidence at the points tried, not proof.
 */
public final class Checks {
  private static final int DIRECTIONS = 16;

  /** Up to this many variables, a gradient is compared element by element. */
  private static final int FEW = 256;

  private Checks() {}

  /** Compares the gradient at {@code x} with central differences of the value. */
  public static Finding gradient(ConvexFunction function, Tensor x) {
    Tensor point = x.copy(Precision.F64);
    Tensor gradient = function.gradient(point);
    Space space = Space.of(point);
    return Site.onHost(
        Precision.F64,
        site -> {
          Oracle f = FunctionHandle.open(function).placedIn(site);
          boolean few = point.size() <= FEW;
          SplittableRandom random = new SplittableRandom(1);
          Finding worst = new Finding(-1, 0, "");
          for (int k = 0; k < (few ? point.size() : DIRECTIONS); k++) {
            Tensor d = few ? unit(space, k, site) : site.gaussian(space, random);
            String where = few ? "element " + k : "a random direction";
            worst = worse(worst, slope(f, site.place(point), gradient, d, where, site));
          }
          return worst;
        });
  }

  /** Several step lengths are tried, since no single one suits every function. */
  private static Finding slope(
      Oracle f, Tensor x, Tensor gradient, Tensor d, String where, Site site) {
    double claimed = gradient.dot(d);
    double size = x.normInfinity() > 0 ? x.normInfinity() : 1;
    Tensor probe = site.zerosLike(x);
    double best = Double.POSITIVE_INFINITY;
    double seen = Double.NaN;
    for (double share : new double[] {1e-2, 1e-4, 1e-5, 1e-6, 1e-7}) {
      double h = share * size / d.normInfinity();
      probe.combine(1, x, h, d);
      double ahead = f.value(probe);
      probe.combine(1, x, -h, d);
      double behind = f.value(probe);
      double measured = (ahead - behind) / (2 * h);
      // Near a minimum the gradient vanishes, so the change of slope across x sets the scale.
      double scale =
          Math.abs(measured) + gradient.norm2() + Math.abs(ahead - 2 * f.value(x) + behind) / h;
      double error = measured == claimed ? 0 : Math.abs(measured - claimed) / scale;
      if (error < best) {
        best = error;
        seen = measured;
      }
    }
    return new Finding(
        best,
        1e-5,
        "Along "
            + where
            + " the gradient gives a slope of "
            + Arguments.show(claimed)
            + ", and differences of the value give "
            + Arguments.show(seen)
            + ".");
  }

  private static Tensor unit(Space space, int index, Site site) {
    Dense flat = site.zeros((int) space.size());
    flat.set(index, 1);
    return space.over(flat);
  }

  /** Tests that {@code ⟨Kx, y⟩ = ⟨x, Kᵀy⟩} for random {@code x} and {@code y}. */
  public static Finding adjoint(LinearOperator operator) {
    return Site.onHost(
        Precision.F64,
        site -> {
          SplittableRandom random = new SplittableRandom(1);
          Finding worst = new Finding(-1, 0, "");
          for (int k = 0; k < DIRECTIONS / 4; k++) {
            Tensor x = site.gaussian(new Space(operator.inputShapes()), random);
            Tensor y = site.gaussian(new Space(operator.outputShapes()), random);
            Tensor image = operator.apply(x);
            Tensor preimage = operator.adjoint().apply(y);
            double left = image.dot(y);
            double right = x.dot(preimage);
            double error =
                left == right ? 0 : Math.abs(left - right) / (image.norm2() + preimage.norm2());
            String finding =
                "For random x and y, ⟨Kx, y⟩ is "
                    + Arguments.show(left)
                    + " and ⟨x, Kᵀy⟩ is "
                    + Arguments.show(right)
                    + ".";
            worst = worse(worst, new Finding(error, 1e-10, finding));
          }
          return worst;
        });
  }

  /**
   * Tests that {@code p = prox(γ, x)} minimises {@code f(z) + ‖z − x‖²/2γ}. It is compared with
   * points near {@code p}, and with the proxes of other points, which lie in the domain even if
   * that has no interior.
   */
  public static Finding prox(ConvexFunction function, double gamma, Tensor x) {
    Tensor point = x.copy(Precision.F64);
    Tensor p = function.prox(gamma, point);
    return Site.onHost(
        Precision.F64,
        site -> {
          Oracle f = FunctionHandle.open(function).placedIn(site);
          ToDoubleFunction<Tensor> cost =
              z -> f.value(site.place(z)) + z.squaredDistance(point) / (2 * gamma);
          double least = cost.applyAsDouble(p);
          if (!Double.isFinite(least)) {
            return new Finding(
                Double.POSITIVE_INFINITY, 0, "At the prox the function is " + least + ".");
          }
          double rival = least;
          double reach = Math.max(Math.max(point.normInfinity(), p.normInfinity()), gamma);
          SplittableRandom random = new SplittableRandom(1);
          Tensor z = site.zerosLike(point);
          for (int k = 0; k < DIRECTIONS; k++) {
            // The first two directions lead to x and to 0, along which most mistakes lie.
            Tensor d = site.gaussian(Space.of(point), random);
            d.combine(k < 2 ? 0 : reach, d, k == 0 ? 1 : 0, point);
            d.combine(1, d, k < 2 ? -1 : 0, p);
            for (double t = 1; Math.abs(t) > 1e-6; t *= -0.4) {
              z.combine(1, p, t, d);
              rival = lower(rival, cost.applyAsDouble(z));
              z.combine(1, point, t, d);
              f.prox(gamma, z, z);
              rival = lower(rival, cost.applyAsDouble(z));
            }
          }
          double scale = Math.abs(least) + (point.dot(point) + p.dot(p)) / gamma;
          return new Finding(
              rival == least ? 0 : (least - rival) / scale,
              1e-9,
              "f(z) + ‖z − x‖²/2γ is "
                  + Arguments.show(least)
                  + " at the prox, and "
                  + Arguments.show(rival)
                  + " at the best point tried.");
        });
  }

  /** NaN marks a point outside the domain, which is skipped. */
  private static double lower(double best, double other) {
    return other < best ? other : best;
  }

  private static Finding worse(Finding first, Finding second) {
    return Double.compare(second.error(), first.error()) > 0 ? second : first;
  }
}
