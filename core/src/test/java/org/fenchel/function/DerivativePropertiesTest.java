package org.fenchel.function;

import static org.fenchel.function.Probe.atMost;
import static org.fenchel.function.Probe.equal;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.times;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;

@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class DerivativePropertiesTest {
  private static final double[] STEPS = {1e-4, 1e-6, 1e-8};

  @Property(seed = "1")
  void valueIsTheFormula(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> true,
        p -> {
          for (double[] x : List.of(p.point(), p.point(), p.member())) {
            double expected = p.specimen.value(x);
            double scale = p.height() + (Double.isFinite(expected) ? Math.abs(expected) : 0);
            equal("value", p.value(x), expected, 1e-10 * scale);
            if (p.specimen.has(Trait.FINITE) && !p.specimen.can('N')) {
              equal("value in f32", p.inSinglePrecision().value(x), expected, 1e-4 * scale);
            }
            if (p.specimen.can('S') && Double.isFinite(expected)) {
              equal(
                  "value with the gradient",
                  p.f.gradient(p.place(x), p.place(x)),
                  expected,
                  1e-10 * scale);
            }
          }
        });
  }

  /** Proxes land on the kinks, where a subgradient is hardest to get right. */
  @Property(seed = "2")
  void subgradientsSupportTheGraphWithTheDeclaredCurvature(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('S') && !s.has(Trait.APPROXIMATE),
        p -> {
          for (double[] x :
              List.of(
                  p.member(),
                  p.specimen.can('P')
                      ? p.prox(p.gamma(), p.point())
                      : new double[p.specimen.length()])) {
            p.supports(x, p.gradient(x), p.f.strongConvexity());
          }
        });
  }

  @Property(seed = "3")
  void strongConvexityHoldsAtMidpoints(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.f().strongConvexity() > 0,
        p -> {
          double[] x = p.member();
          double[] z = p.member();
          double ends = (p.specimen.value(x) + p.specimen.value(z)) / 2;
          if (Double.isFinite(ends)) {
            atMost(
                "the midpoint",
                p.specimen.value(times(0.5, add(x, 1, z)))
                    + p.f.strongConvexity() * Math.pow(distance(x, z), 2) / 8,
                ends,
                1e-9 * (Math.abs(ends) + p.height()));
          }
        });
  }

  @Property(seed = "4")
  void smoothnessBoundsTheChangeOfGradient(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('G') && Double.isFinite(s.f().smoothness()),
        p -> {
          double[] x = p.point();
          double[] d = times(0.01, p.direction());
          // Power iteration turns d to where the gradient changes most.
          for (int k = 0; k < 8; k++) {
            double[] change = add(p.gradient(add(x, 1, d)), -1, p.gradient(x));
            atMost("‖Δ∇f‖ ≤ L‖Δx‖", norm(change), p.f.smoothness() * norm(d), 1e-10 * p.slope());
            d = norm(change) == 0 ? d : times(norm(d) / norm(change), change);
          }
        });
  }

  /** The mean of several members is clear of the domain's edge. */
  private static double[] interior(Probe p) {
    double[] x = new double[p.specimen.length()];
    int count = p.specimen.has(Trait.FINITE) ? 1 : 40;
    for (int k = 0; k < count; k++) {
      x = add(x, 1.0 / count, p.member());
    }
    return x;
  }

  @Property(seed = "5")
  void gradientMatchesDifferencesOfTheFormula(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('G'),
        p -> {
          double[] x = interior(p);
          double[] d = p.direction();
          double[] g = p.gradient(x);
          double error =
              Arrays.stream(STEPS)
                  .map(
                      h ->
                          Math.abs(
                              (p.specimen.value(add(x, h, d)) - p.specimen.value(add(x, -h, d)))
                                      / (2 * h)
                                  - dot(g, d)))
                  .filter(Double::isFinite)
                  .min()
                  .orElseThrow();
          atMost("slope", error, 0, 1e-7 * (norm(g) * norm(d) + p.height()));
          atMost(
              "gradient in f32",
              distance(p.inSinglePrecision().gradient(x), g),
              0,
              1e-3 * (norm(g) + p.slope()));
        });
  }

  @Property(seed = "6")
  void hessianMatchesDifferencesOfTheGradient(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('G') && !s.has(Trait.APPROXIMATE),
        p -> {
          double[] x = interior(p);
          double[] d = p.direction();
          p.f.hessianAt(p.place(x));
          double[] product = p.written(out -> p.f.hessianTimes(p.place(d), out));
          double error =
              Arrays.stream(STEPS)
                  .map(
                      h ->
                          distance(
                              product,
                              times(
                                  0.5 / h,
                                  add(p.gradient(add(x, h, d)), -1, p.gradient(add(x, -h, d))))))
                  .min()
                  .orElseThrow();
          double tolerance = 1e-6 * (norm(product) + p.slope());
          atMost("hessianTimes", error, 0, tolerance);
          HessianMatrix hessian = new HessianMatrix(p.specimen.space(), p.site);
          p.f.addHessian(0.5, hessian);
          p.f.addHessian(2, hessian);
          double[] entries = hessian.matrix().toDoubleArray();
          int n = d.length;
          atMost(
              "addHessian",
              distance(times(matrix(n, n, (i, j) -> entries[i * n + j] / 2.5), d), product),
              0,
              tolerance);
        });
  }

  @Property(seed = "7")
  void componentsAverageToTheWhole(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> FunctionHandle.open(s.f()).components() > 0,
        p -> {
          double[] x = p.point();
          double[] rest = p.gradient(x);
          double value = 0;
          for (int i = 0; i < p.f.components(); i++) {
            Tensor out = p.place(x);
            value += p.f.component(i, p.place(x), out) / p.f.components();
            rest = add(rest, -1.0 / p.f.components(), out.toDoubleArray());
          }
          equal("value", value, p.specimen.value(x), 1e-10);
          atMost("gradient", norm(rest), 0, 1e-10);
        });
  }
}
