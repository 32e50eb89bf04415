package org.fenchel.function;

import static org.fenchel.function.Probe.atMost;
import static org.fenchel.function.Probe.equal;
import static org.fenchel.function.Probe.finite;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.tensor;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.vector;

import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.kernel.Tensor;

@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class ProxPropertiesTest {
  private static boolean convexWithProx(Specimen s) {
    return s.can('P') && !s.can('N');
  }

  /** p is the minimiser exactly if (x − p)/γ is a subgradient there. */
  @Property(seed = "1")
  void proxIsTheMinimiser(@ForAll long seed) {
    Probe.forEach(
        seed,
        ProxPropertiesTest::convexWithProx,
        p -> {
          double gamma = p.gamma();
          double[] x = p.point();
          double[] u = p.prox(gamma, x);
          p.supports(u, times(1 / gamma, add(x, -1, u)), 0);
        });
  }

  /** q minimises f* + ‖· − y‖²/2σ exactly if it is a subgradient of f at (y − q)/σ. */
  @Property(seed = "2")
  void conjugateProxIsTheMinimiser(@ForAll long seed) {
    Probe.forEach(
        seed,
        ProxPropertiesTest::convexWithProx,
        p -> {
          double sigma = 1 / p.gamma();
          double[] y = p.dualPoint();
          double[] q = p.conjugateProx(sigma, y);
          p.supports(times(1 / sigma, add(y, -1, q)), q, 0);
        });
  }

  @Property(seed = "3")
  void proxIsFirmlyNonExpansive(@ForAll long seed) {
    Probe.forEach(
        seed,
        ProxPropertiesTest::convexWithProx,
        p -> {
          double gamma = p.gamma();
          double[] x = p.point();
          double[] d = p.point();
          double[] moved = add(p.prox(gamma, add(x, 1, d)), -1, p.prox(gamma, x));
          atMost("‖Δp‖² ≤ ⟨Δp, Δx⟩", dot(moved, moved), dot(moved, d), 1e-10 * dot(d, d));
        });
  }

  @Property(seed = "4")
  void fenchelYoungIsAnEqualityAtBothProxes(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('C'),
        p -> {
          double gamma = p.gamma();
          double[] x = p.point();
          double[] u = p.prox(gamma, x);
          double[] y = p.conjugateProx(1 / gamma, times(1 / gamma, x));
          double value = p.value(u);
          finite("f at the prox", value);
          equal(
              "f(u) + f*(y) = ⟨u, y⟩",
              value + p.conjugateValue(y),
              dot(u, y),
              1e-9 * (Math.abs(value) + norm(u) * norm(y) + p.height()));
        });
  }

  /** A long proximal step nearly attains the supremum, and runs away if that is infinite. */
  @Property(seed = "5")
  void conjugateIsNeverBelowItsSupremum(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('C'),
        p -> {
          double gamma = 100 * p.specimen.step();
          double[] y = p.dualPoint();
          double[] z = p.prox(gamma, times(gamma, y));
          atMost(
              "⟨z, y⟩ − f(z) ≤ f*(y)",
              dot(z, y) - p.specimen.value(z),
              p.conjugateValue(y),
              1e-9 * (norm(z) * norm(y) + p.height()));
        });
  }

  @Property(seed = "6")
  void proxesWorkInPlaceAndForgetEarlierSteps(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('P'),
        p -> {
          double[] x = p.point();
          for (int call = 0; call < 3; call++) {
            double gamma = p.gamma();
            double[] fresh =
                p.specimen.f().prox(gamma, tensor(p.specimen.space(), x)).toDoubleArray();
            Tensor both = p.place(x);
            p.f.prox(gamma, both, both);
            double tolerance = 1e-10 * (norm(x) + norm(fresh));
            atMost("prox in place", distance(both.toDoubleArray(), fresh), 0, tolerance);
            if (!p.specimen.can('N')) {
              double[] y = times(1 / gamma, x);
              both = p.place(y);
              p.f.conjugateProx(1 / gamma, both, both);
              atMost(
                  "conjugate prox in place",
                  distance(both.toDoubleArray(), p.conjugateProx(1 / gamma, y)),
                  0,
                  tolerance / gamma);
            }
          }
        });
  }

  @Property(seed = "7")
  void singlePrecisionFollowsDouble(@ForAll long seed) {
    Probe.forEach(
        seed,
        ProxPropertiesTest::convexWithProx,
        p -> {
          Probe single = p.inSinglePrecision();
          double gamma = p.gamma();
          double[] x = p.point();
          double[] y = times(1 / gamma, x);
          double[] u = p.prox(gamma, x);
          double tolerance = 2e-4 * (norm(x) + norm(u) + p.specimen.size());
          atMost("prox", distance(single.prox(gamma, x), u), 0, tolerance);
          atMost(
              "conjugate prox",
              distance(single.conjugateProx(1 / gamma, y), p.conjugateProx(1 / gamma, y)),
              0,
              tolerance / gamma);
          finite("f at the prox", single.value(single.prox(gamma, x)));
        });
  }

  @Property(seed = "8", tries = 50)
  void l0ProxBeatsEverySupport(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = gaussian(6, 1, random);
    double gamma = Math.exp(random.nextGaussian());
    ToDoubleFunction<double[]> cost =
        z -> Twins.each(z, t -> t == 0 ? 0 : 0.4) + Math.pow(distance(z, x), 2) / (2 * gamma);
    double least =
        cost.applyAsDouble(Functions.l0(0.4).prox(gamma, Tensor.wrap(x)).toDoubleArray());
    IntStream.range(0, 64)
        .forEach(
            support ->
                atMost(
                    "the prox is best",
                    least,
                    cost.applyAsDouble(vector(6, i -> (support >> i & 1) * x[i])),
                    1e-14));
  }

  @Property(seed = "9")
  void nonConvexProxBeatsItsRivals(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('N'),
        p -> {
          double gamma = p.gamma();
          double[] x = p.point();
          ToDoubleFunction<double[]> cost =
              z -> p.specimen.value(z) + Math.pow(distance(z, x), 2) / (2 * gamma);
          double least = cost.applyAsDouble(p.prox(gamma, x));
          p.rivals(x).forEach(z -> atMost("the prox is best", least, cost.applyAsDouble(z), 1e-10));
        });
  }
}
