package org.fenchel.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Probe.atMost;
import static org.fenchel.function.Probe.equal;
import static org.fenchel.function.Probe.finite;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.vector;

import java.util.List;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Trait;
import org.fenchel.operator.Coverage;

/** Lower bounds rest on the traits, so each must be true wherever it is claimed. */
@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class TraitPropertiesTest {
  @Example
  void everyFactoryAndRuleIsInTheCatalogue() {
    assertThat(
            Coverage.uncalled(
                List.of(Catalogue.class, MatrixCatalogue.class, Specimen.class),
                ConvexFunction.class,
                Functions.class,
                Sets.class,
                ConvexFunction.class))
        .isEmpty();
  }

  @Example
  void abilitiesAreAsStated() {
    Probe.forEach(
        0,
        s -> true,
        p -> {
          ConvexFunction f = p.specimen.f();
          String found =
              (f.hasSubgradient() ? "S" : "")
                  + (f.hasGradient() ? "G" : "")
                  + (f.hasProx() ? "P" : "")
                  + (f.hasConjugate() ? "C" : "")
                  + (f.isConvex() ? "" : "N");
          assertThat(found).isEqualTo(p.specimen.abilities());
        });
  }

  @Property(seed = "1")
  void nonNegative(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.NON_NEGATIVE),
        p -> {
          double[] low =
              p.specimen.can('P') ? p.prox(100 * p.specimen.step(), p.point()) : p.point();
          atMost("0 ≤ f", 0, p.specimen.value(low), 1e-10 * p.height());
          if (p.specimen.can('C')) {
            atMost("f*(0) ≤ 0", p.conjugateValue(times(0, low)), 0, 1e-10 * p.height());
          }
        });
  }

  @Property(seed = "2")
  void finiteEverywhere(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.FINITE),
        p -> {
          double[] x = times(1e3, p.point());
          finite("twin", p.specimen.value(x));
          finite("value", p.value(x));
        });
  }

  @Property(seed = "3")
  void feasibleScaleIsAShareThatReachesTheDomainIfCoercive(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.can('C'),
        exact -> {
          for (Probe p : List.of(exact, exact.inSinglePrecision())) {
            for (double length : new double[] {0, 1, 100}) {
              double[] y = times(length, p.dualPoint());
              double share = p.f.feasibleScale(p.place(y));
              equal("a share", share, 0.5, 0.5);
              if (p.specimen.has(Trait.COERCIVE)) {
                atMost("a positive share", 1e-6, share, 0);
                finite("f*(sy) in " + p.site.precision(), p.conjugateValue(times(share, y)));
              }
            }
          }
        });
  }

  @Property(seed = "4")
  void supercoercive(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.SUPERCOERCIVE),
        p -> finite("f*", p.conjugateValue(times(100, p.dualPoint()))));
  }

  @Property(seed = "5")
  void quadraticHasNoThirdDifference(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.QUADRATIC),
        p -> {
          double[] x = p.point();
          double[] d = p.direction();
          double[] v = vector(4, k -> p.specimen.value(add(x, k, d)));
          equal("third difference", v[3] - 3 * v[2] + 3 * v[1] - v[0], 0, 1e-11 * norm(v));
        });
  }

  @Property(seed = "6")
  void homogeneous(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.HOMOGENEOUS),
        p -> {
          double[] x = p.member();
          for (double t : new double[] {0.1, 4}) {
            equal(
                "f(tx) = t·f(x)",
                p.specimen.value(times(t, x)),
                t * p.specimen.value(x),
                1e-10 * p.height());
          }
        });
  }

  @Property(seed = "7")
  void indicatorIsZeroOrInfinite(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.INDICATOR),
        p -> assertThat(p.specimen.value(p.member())).isIn(0.0, -0.0, Twins.INFINITY));
  }

  /** Swapping elements between two points leaves the sum of their values as it was. */
  @Property(seed = "8")
  void elementwise(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.ELEMENTWISE),
        p -> {
          double[] x = p.member();
          double[] z = p.member();
          double[] mixed = vector(x.length, i -> i % 2 == 0 ? x[i] : z[i]);
          double[] rest = vector(x.length, i -> i % 2 == 0 ? z[i] : x[i]);
          double before = p.specimen.value(x) + p.specimen.value(z);
          equal(
              "the sum",
              p.specimen.value(mixed) + p.specimen.value(rest),
              before,
              1e-10 * (Math.abs(before) + p.height()));
        });
  }

  @Property(seed = "9")
  void conjugateGradientAttainsTheSupremum(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.CONJUGATE_GRADIENT),
        p -> {
          double[] y = p.dualPoint();
          double[] x = p.written(out -> p.f.conjugateGradient(p.place(y), out));
          p.supports(x, y, 0);
          double value = p.specimen.value(x);
          equal(
              "f*(y)",
              p.conjugateValue(y),
              dot(x, y) - value,
              1e-9 * (Math.abs(value) + norm(x) * norm(y) + p.height()));
        });
  }

  @Property(seed = "10")
  void termsAddUpToTheFunction(@ForAll long seed) {
    Probe.forEach(
        seed,
        s -> s.has(Trait.FINITE),
        p -> {
          double[] x = p.point();
          double total =
              FunctionHandle.open(p.specimen.f()).terms(p.specimen.space()).stream()
                  .mapToDouble(term -> term.whole().placedIn(p.site).value(p.place(x)))
                  .sum();
          equal("the sum", total, p.specimen.value(x), 1e-10 * (Math.abs(total) + p.height()));
        });
  }
}
