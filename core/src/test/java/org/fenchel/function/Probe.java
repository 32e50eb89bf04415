package org.fenchel.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.tensor;
import static org.fenchel.operator.Plain.times;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;

/** One placed copy of a specimen, seen through plain arrays, and random points for it. */
final class Probe {
  final Specimen specimen;
  final Oracle f;
  final Site site;
  private final Random random;

  private Probe(Specimen specimen, Site site, Random random) {
    this.specimen = specimen;
    this.site = site;
    this.random = random;
    this.f = FunctionHandle.open(specimen.f()).placedIn(site);
  }

  /** Checks a fact of every specimen that qualifies, and reports all that fail it. */
  static void forEach(long seed, Predicate<Specimen> qualifies, Consumer<Probe> fact) {
    List<Specimen> chosen = Catalogue.ALL.stream().filter(qualifies).toList();
    List<String> failures = new ArrayList<>();
    for (Specimen specimen : chosen) {
      Random random = new Random(31 * seed + specimen.name().hashCode());
      try {
        Site.onHost(
            Precision.F64,
            site -> {
              fact.accept(new Probe(specimen, site, random));
              return specimen;
            });
      } catch (AssertionError | RuntimeException failure) {
        failures.add(specimen + ": " + failure);
      }
    }
    assertThat(chosen).isNotEmpty();
    assertThat(String.join("\n", failures)).isEmpty();
  }

  /** Fails unless {@code low ≤ high + tolerance}, which NaN never is. */
  static void atMost(String fact, double low, double high, double tolerance) {
    if (!(low <= high + tolerance) || tolerance == Double.POSITIVE_INFINITY) {
      throw new AssertionError(
          fact + ": " + low + " exceeds " + high + " by more than " + tolerance);
    }
  }

  static void equal(String fact, double actual, double expected, double tolerance) {
    if (actual != expected) {
      atMost(fact, actual, expected, tolerance);
      atMost(fact, expected, actual, tolerance);
    }
  }

  static void finite(String fact, double value) {
    atMost(fact, Math.abs(value), Double.MAX_VALUE, 0);
  }

  Probe inSinglePrecision() {
    return new Probe(specimen, new Site(site.workspace(), Precision.F32), random);
  }

  /** Returns the typical size of a gradient's elements. */
  double slope() {
    return specimen.size() / specimen.step();
  }

  /** Returns the typical size of a value. */
  double height() {
    return specimen.size() * slope();
  }

  double spread() {
    return Math.pow(10, 2 * random.nextDouble() - 1.3);
  }

  double gamma() {
    return specimen.step() * spread();
  }

  double[] direction() {
    return gaussian(specimen.length(), specimen.size(), random);
  }

  double[] point() {
    return times(spread(), direction());
  }

  double[] dualPoint() {
    return times(1 / specimen.step(), point());
  }

  /** Returns a point of the domain, if the function has a prox or is finite. */
  double[] member() {
    return specimen.has(Trait.FINITE) || !specimen.can('P') ? point() : prox(gamma(), point());
  }

  /** Returns points at all distances from x, and their proxes, which reach even a thin domain. */
  List<double[]> rivals(double[] x) {
    List<double[]> rivals = new ArrayList<>();
    for (double t = 3; t > 1e-4; t /= 8) {
      double[] d = direction();
      for (double[] z : List.of(add(x, t, d), add(x, -t, d))) {
        rivals.add(z);
        if (specimen.can('P')) {
          rivals.add(prox(t * specimen.step(), z));
        }
      }
    }
    return rivals;
  }

  Tensor place(double[] x) {
    return site.copy(tensor(specimen.space(), x));
  }

  /** Returns what a method writes into an array that held other numbers. */
  double[] written(Consumer<Tensor> method) {
    Tensor out = site.zeros(specimen.space());
    out.fill(-77);
    method.accept(out);
    return out.toDoubleArray();
  }

  double value(double[] x) {
    return f.value(place(x));
  }

  double conjugateValue(double[] y) {
    return f.conjugateValue(place(y));
  }

  double[] gradient(double[] x) {
    return written(out -> f.gradient(place(x), out));
  }

  double[] prox(double gamma, double[] x) {
    return written(out -> f.prox(gamma, place(x), out));
  }

  double[] conjugateProx(double sigma, double[] y) {
    return written(out -> f.conjugateProx(sigma, place(y), out));
  }

  /**
   * Checks, by the twin alone, that {@code f(z) ≥ f(x) + ⟨g, z − x⟩ + μ‖z − x‖²/2} for the rivals.
   */
  void supports(double[] x, double[] g, double mu) {
    double here = specimen.value(x);
    finite("the twin at the point", here);
    for (double[] z : rivals(x)) {
      double[] d = add(z, -1, x);
      double scale = Math.abs(here) + height() + norm(g) * (norm(x) + norm(z)) + mu * dot(d, d);
      atMost(
          "the subgradient inequality",
          here + dot(g, d) + mu * dot(d, d) / 2,
          specimen.value(z),
          1e-9 * scale);
    }
  }
}
