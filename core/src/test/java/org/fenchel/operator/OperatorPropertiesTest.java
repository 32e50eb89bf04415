package org.fenchel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.max;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.singularValues;
import static org.fenchel.operator.Plain.tensor;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.transpose;
import static org.fenchel.operator.Plain.vector;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.OperatorCatalogue.Entry;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.operator.internal.Ridge;

@PropertyDefaults(tries = 3, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class OperatorPropertiesTest {
  private static final List<Entry> ALL = OperatorCatalogue.all();

  private static double frobenius(Entry e) {
    return norm(vector(e.twin().length, i -> norm(e.twin()[i])));
  }

  @Example
  void everyFactoryAndRuleIsInTheCatalogue() {
    assertThat(
            Coverage.uncalled(
                List.of(OperatorCatalogue.class, Entry.class),
                LinearOperator.class,
                Operators.class,
                LinearOperator.class))
        .isEmpty();
  }

  @Property(seed = "1")
  void productIsThatOfTheMatrixInBothPrecisions(@ForAll long seed) {
    for (Entry e : ALL) {
      double[] x = gaussian(e.twin()[0].length, 1, new Random(seed));
      for (Precision precision : Precision.values()) {
        Tensor image = e.k().apply(tensor(e.inner().input(), x).copy(precision));
        assertThat(image.precision()).isEqualTo(precision);
        assertThat(Space.of(image).blocks()).isEqualTo(e.k().outputShapes());
        assertThat(distance(image.toDoubleArray(), times(e.twin(), x)))
            .as("%s in %s", e, precision)
            .isLessThanOrEqualTo(16 * precision.epsilon() * frobenius(e) * norm(x));
      }
    }
  }

  @Property(seed = "2")
  void adjointPassesTheDotTestOnOnePlacedCopy(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (Entry e : ALL) {
      Site.onHost(
          Precision.F64,
          site -> {
            Operator k = e.inner().placedIn(site);
            Tensor image = site.gaussian(k.output(), random);
            Tensor preimage = site.gaussian(k.input(), random);
            for (int call = 0; call < 2; call++) {
              Tensor x = site.gaussian(k.input(), random);
              Tensor y = site.gaussian(k.output(), random);
              k.apply(x, image);
              k.applyAdjoint(y, preimage);
              assertThat(image.dot(y))
                  .as(e.name())
                  .isCloseTo(x.dot(preimage), within(1e-14 * frobenius(e) * x.norm2() * y.norm2()));
            }
            return k;
          });
    }
  }

  @Example
  void boundsEncloseTheSingularValues() {
    for (Entry e : ALL) {
      double[] values = singularValues(e.twin());
      double rounding = 1e-14 * max(values);
      assertThat(e.k().normBound()).as(e.name()).isGreaterThanOrEqualTo(max(values) - rounding);
      assertThat(e.inner().leastGain())
          .as(e.name())
          .isBetween(0.0, -max(times(-1, values)) + rounding);
      if (e.name().matches("(dense|sparse|yours|diagonal|identity|mask)[^>]*")) {
        assertThat(e.k().normBound()).as(e.name()).isCloseTo(max(values), within(100 * rounding));
        assertThat(e.inner().leastGain())
            .as(e.name())
            .isCloseTo(-max(times(-1, values)), within(1e4 * rounding));
      }
    }
  }

  /** The catalogue has every adjoint, so this covers both constants. */
  @Example
  void frameConstantsAreAsStatedAndTrue() {
    for (Entry e : ALL) {
      assertThat(e.inner().frameConstant())
          .as(e.name())
          .isCloseTo(e.frame(), within(1e-12 * e.frame()));
      assertThat(e.inner().isometryConstant())
          .as(e.name())
          .isCloseTo(e.isometry(), within(1e-12 * e.isometry()));
      if (e.frame() > 0) {
        assertThat(DoubleStream.of(singularValues(transpose(e.twin()))))
            .as(e.name())
            .allMatch(value -> Math.abs(value * value / e.frame() - 1) < 1e-12);
      }
    }
  }

  @Property(seed = "3")
  void ridgeSolvesTheNormalEquations(@ForAll long seed) {
    for (Entry e : ALL) {
      assertRidgeSolves(
          e.name(),
          e.inner(),
          d -> times(e.twin(), d),
          r -> times(transpose(e.twin()), r),
          frobenius(e),
          seed);
    }
  }

  @Property(seed = "4")
  void ridgeOfALargeOperatorIteratesToTheSameStandard(@ForAll long seed) {
    int n = 3000;
    Operator k = OperatorHandle.open(Operators.gradient(Shape.of(n)));
    assertThat(Ridge.isDirect(k)).isFalse();
    assertRidgeSolves(
        "differences",
        k,
        d -> vector(n, i -> i + 1 < n ? d[i + 1] - d[i] : 0),
        r -> vector(n, i -> (i > 0 ? r[i - 1] : 0) - (i + 1 < n ? r[i] : 0)),
        2,
        seed);
  }

  /** Kᵀ(Kd − r) + s·d = 0, for shifts that change and come back. */
  private static void assertRidgeSolves(
      String name,
      Operator k,
      UnaryOperator<double[]> forward,
      UnaryOperator<double[]> adjoint,
      double norm,
      long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (Precision precision : Precision.values()) {
      Site.onHost(
          precision,
          site -> {
            Ridge ridge = Ridge.of(k.placedIn(site), site);
            Tensor answer = site.gaussian(k.input(), random);
            // The squares of a product of three large matrices overflow f32.
            for (double share :
                precision == Precision.F32 && (norm > 1e9 || norm < 1e-9)
                    ? new double[0]
                    : new double[] {1, 0.01, 0.01, 50, 1}) {
              double shift = share * (norm == 0 ? 1 : norm * norm);
              Tensor target = site.gaussian(k.output(), random);
              double[] r = target.toDoubleArray();
              ridge.solve(shift, target, answer);
              double[] d = answer.toDoubleArray();
              assertThat(norm(add(adjoint.apply(add(forward.apply(d), -1, r)), shift, d)))
                  .as("%s in %s", name, precision)
                  .isLessThanOrEqualTo(1000 * precision.epsilon() * norm * norm(r));
            }
            return ridge;
          });
    }
  }
}
