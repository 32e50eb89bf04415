package org.fenchel.function;

import static org.fenchel.function.Specimen.N;
import static org.fenchel.function.Specimen.of;
import static org.fenchel.function.Twins.INFINITY;
import static org.fenchel.function.Twins.between;
import static org.fenchel.function.Twins.cone;
import static org.fenchel.function.Twins.divergence;
import static org.fenchel.function.Twins.each;
import static org.fenchel.function.Twins.entropy;
import static org.fenchel.function.Twins.groups;
import static org.fenchel.function.Twins.halfSquare;
import static org.fenchel.function.Twins.huber;
import static org.fenchel.function.Twins.norm1;
import static org.fenchel.function.Twins.normMax;
import static org.fenchel.function.Twins.part;
import static org.fenchel.function.Twins.simplex;
import static org.fenchel.function.Twins.spectrum;
import static org.fenchel.function.Twins.unless;
import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.max;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.sum;
import static org.fenchel.operator.Plain.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.Operators;

/** Every built-in function and set, alone and under the calculus rules. */
final class Catalogue {
  static final double[] C = {0.5, -1, 2, 0, -0.25, 1.5};
  private static final double[] SIGNS = {1, -1, -1, 1, 1, -1};
  static final double[] WEIGHTS = {0.5, 1, 2, 0.125, 3, 1};
  static final double[] COUNTS = {3, 0, 1, 0.5, 0, 2};
  static final Shape THREE = Shape.of(3);

  static final List<Specimen> ALL = all();

  private Catalogue() {}

  static Tensor t(double[] x) {
    return Tensor.wrap(x);
  }

  private static List<Specimen> all() {
    List<Specimen> all = new ArrayList<>();
    for (Specimen s :
        Stream.of(
                losses(),
                norms(),
                sets(),
                MatrixCatalogue.matrices(),
                conjugates(),
                combinations(),
                custom())
            .flatMap(List::stream)
            .toList()) {
      all.addAll(
          List.of(
              s,
              s.multiplied(2.5),
              s.shifted(),
              s.tilted(),
              s.regularised(),
              s.centred(),
              s.tilted().multiplied(0.3),
              s.tilted().shifted(),
              s.shifted().centred().tilted()));
      // A count of non-zeros does not survive the rounding of a product.
      if (s.space().equals(Space.vector(s.length())) && !s.can('N')) {
        all.addAll(
            List.of(
                s.framed(0),
                s.framed(2),
                s.regularised().framed(1).shifted(),
                s.framed(2).framed(0).multiplied(3)));
      }
    }
    for (double scale : new double[] {1e-6, 1e6}) {
      MatrixCatalogue.scaled(scale)
          .forEach(
              s -> all.addAll(List.of(s, s.shifted().tilted(), s.centred(), s.multiplied(scale))));
    }
    return List.copyOf(all);
  }

  static Specimen l1() {
    return of("l1", "SPC", Functions.l1(0.7), x -> 0.7 * norm1(x));
  }

  static Specimen orthant() {
    return of("orthant", "PC", Sets.nonNegative(), x -> between(x, 0, INFINITY));
  }

  static Specimen huberLoss() {
    return of("huber", "SGPC", Functions.huber(0.8), x -> huber(x, 0.8));
  }

  static Specimen logistic() {
    return of(
        "logistic",
        "SGPC",
        Functions.logistic(t(SIGNS)),
        x -> sum(N, i -> Math.max(0, -SIGNS[i] * x[i]) + Math.log1p(Math.exp(-Math.abs(x[i])))));
  }

  static Specimen squares() {
    return of(
        "squaredDistance", "SGPC", Functions.squaredDistance(t(C)), x -> halfSquare(add(x, -1, C)));
  }

  private static List<Specimen> losses() {
    return List.of(
        of("zero", "SGPC", Functions.zero(), x -> 0),
        of("linear", "SGPC", Functions.linear(t(C)), x -> dot(C, x)),
        of("squaredL2", "SGPC", Functions.squaredL2(3), x -> 3 * halfSquare(x)),
        squares(),
        huberLoss(),
        logistic(),
        of(
            "hinge",
            "SPC",
            Functions.hinge(t(SIGNS)),
            x -> sum(N, i -> Math.max(0, 1 - SIGNS[i] * x[i]))),
        of(
            "kullbackLeibler",
            "SGPC",
            Functions.kullbackLeibler(t(WEIGHTS)),
            x -> divergence(x, WEIGHTS)),
        of(
            "kullbackLeibler with zeros",
            "SGPC",
            Functions.kullbackLeibler(t(COUNTS)),
            x -> divergence(x, COUNTS)),
        of(
            "logBarrier",
            "SGPC",
            Functions.logBarrier(0.6),
            x -> each(x, u -> -0.6 * Math.log(Math.max(0, u)))));
  }

  private static List<Specimen> norms() {
    Shape two = Shape.of(2);
    return List.of(
        l1(),
        l1().on(Shape.of(2, 2), THREE),
        of(
            "weighted l1",
            "SPC",
            Functions.l1(t(WEIGHTS)),
            x -> sum(N, i -> WEIGHTS[i] * Math.abs(x[i]))),
        of(
            "l1 with free elements",
            "SPC",
            Functions.l1(t(COUNTS)),
            x -> sum(N, i -> COUNTS[i] * Math.abs(x[i]))),
        of("l2", "SPC", Functions.l2(1.5), x -> 1.5 * norm(x)),
        of("lInfinity", "SPC", Functions.lInfinity(2), x -> 2 * normMax(x)),
        of("lInfinity of blocks", "SPC", Functions.lInfinity(2), x -> 2 * normMax(x))
            .on(two, THREE),
        of("complexL1", "SPC", Functions.complexL1(0.9), x -> 0.9 * groups(x, 3, 2))
            .on(THREE, THREE),
        of("l21", "SPC", Functions.l21(0.9), x -> 0.9 * groups(x, 2, 3)).on(two, two, two),
        of("l21 in runs", "SPC", Functions.l21(0.9, 2), x -> 0.9 * groups(x, 2, 2))
            .on(two, two, two, two),
        of("elasticNet", "SPC", Functions.elasticNet(0.4, 2), x -> 0.4 * norm1(x) + dot(x, x)),
        of("nuclear, tall", "SPC", Functions.nuclearNorm(0.8), x -> 0.8 * norm1(spectrum(x, 2)))
            .on(Shape.of(3, 2)),
        of("nuclear, wide", "SPC", Functions.nuclearNorm(0.8), x -> 0.8 * norm1(spectrum(x, 3)))
            .on(Shape.of(2, 3)),
        of("l0", "PN", Functions.l0(0.4), x -> each(x, u -> u == 0 ? 0 : 0.4)));
  }

  private static List<Specimen> sets() {
    double[] low = {-1, 0, -INFINITY, 0.5, -INFINITY, -2};
    double[] high = {1, INFINITY, 0, 0.5, INFINITY, -1};
    return List.of(
        orthant(),
        orthant().on(Shape.of(1)),
        of("point", "PC", Sets.point(t(C)), x -> unless(distance(x, C))),
        of("origin", "PC", Sets.l2Ball(0), x -> unless(norm(x))),
        of("box", "PC", Sets.box(-0.5, 1), x -> between(x, -0.5, 1)),
        of("box open below", "PC", Sets.box(-INFINITY, -0.5), x -> between(x, -INFINITY, -0.5)),
        of(
            "uneven box",
            "PC",
            Sets.box(t(low), t(high)),
            x -> sum(N, i -> unless(low[i] - x[i]) + unless(x[i] - high[i]))),
        of("l1Ball", "PC", Sets.l1Ball(2), x -> unless(norm1(x) - 2)),
        of("l2Ball", "PC", Sets.l2Ball(2), x -> unless(norm(x) - 2)),
        of("lInfinityBall", "PC", Sets.lInfinityBall(0.7), x -> between(x, -0.7, 0.7)),
        of("halfSpace", "PC", Sets.halfSpace(t(C), -0.5), x -> unless(dot(C, x) + 0.5)),
        of("conic halfSpace", "PC", Sets.halfSpace(t(C), 0), x -> unless(dot(C, x))),
        of("simplex", "PC", Sets.simplex(2), x -> simplex(x, 2)),
        of("simplex of blocks", "PC", Sets.simplex(2), x -> simplex(x, 2))
            .on(THREE, Shape.of(2, 2)),
        of("cone", "PC", Sets.secondOrderCone(), Twins::cone),
        of("cone of blocks", "PC", Sets.secondOrderCone(), Twins::cone)
            .on(Shape.of(1), Shape.of(2)),
        of("atMost", "", Sets.atMost(Functions.squaredL2(1), 3), x -> unless(halfSquare(x) - 3)));
  }

  private static List<Specimen> conjugates() {
    ConvexFunction curved = Functions.quadratic(Operators.diagonal(t(WEIGHTS)), t(C));
    return List.of(
        of("l1*", "PC", Functions.l1(0.7).conjugate(), y -> between(y, -0.7, 0.7)),
        of("l1**", "SPC", Functions.l1(0.7).conjugate().conjugate(), l1().twin()),
        of(
            "huber*",
            "PC",
            Functions.huber(0.8).conjugate(),
            y -> halfSquare(y) + between(y, -0.8, 0.8)),
        of(
                "logistic*",
                "PC",
                logistic().f().conjugate(),
                y -> sum(N, i -> entropy(-SIGNS[i] * y[i]) + entropy(1 + SIGNS[i] * y[i])))
            .at(0.3, 0.3),
        of("simplex*", "PC", Sets.simplex(2).conjugate(), y -> 2 * max(y)),
        of("linear*", "PC", Functions.linear(t(C)).conjugate(), y -> unless(distance(y, C))),
        of(
            "quadratic*",
            "SGPC",
            curved.conjugate(),
            y -> sum(N, i -> Math.pow(y[i] - C[i], 2) / WEIGHTS[i] / 2)),
        of(
            "elasticNet*",
            "SGPC",
            Functions.elasticNet(0.4, 2).conjugate(),
            y -> each(y, u -> Math.pow(Math.max(0, Math.abs(u) - 0.4), 2) / 4)),
        of(
                "nuclear*",
                "PC",
                Functions.nuclearNorm(1).conjugate(),
                y -> unless(max(spectrum(y, 2)) - 1))
            .on(Shape.of(3, 2)),
        of("polar orthant", "PC", Sets.nonNegative().polar(), y -> between(y, -INFINITY, 0)),
        of("polar cone", "PC", Sets.secondOrderCone().polar(), y -> cone(times(-1, y))),
        of("envelope of l1", "SGPC", Functions.l1(2).envelope(0.3), x -> huber(x, 0.6) / 0.3),
        of(
            "envelope of a ball",
            "SGPC",
            Sets.l2Ball(1).envelope(2),
            x -> Math.pow(Math.max(0, norm(x) - 1), 2) / 4),
        of(
            "envelope of squares",
            "SGPC",
            Functions.squaredL2(3).envelope(2),
            x -> 3 * halfSquare(x) / 7));
  }

  private static List<Specimen> combinations() {
    Specimen a = squares();
    Specimen b = logistic();
    Specimen c = l1();
    Shape six = Shape.of(N);
    return List.of(
        of("smooth sum", "SG", a.f().plus(b.f()), x -> a.value(x) + b.value(x)),
        of(
            "rough sum",
            "S",
            a.f().plus(c.f()).plus(b.f()),
            x -> a.value(x) + b.value(x) + c.value(x)),
        of(
            "maximum",
            "S",
            Functions.maximum(a.f(), b.f(), c.f()),
            x -> Math.max(a.value(x), Math.max(b.value(x), c.value(x)))),
        of("mean", "SG", Functions.mean(List.of(a.f(), b.f())), x -> (a.value(x) + b.value(x)) / 2),
        of("declared", "SGPC", a.f().withSmoothness(2).withStrongConvexity(0.5), a.twin()),
        of(
                "smooth separable",
                "SGPC",
                Functions.separableSum(a.f(), huberLoss().f()),
                x -> a.value(part(x, 0, N)) + huberLoss().value(part(x, N, 9)))
            .on(six, THREE),
        of(
                "separable",
                "PC",
                Functions.separableSum(c.f(), Sets.simplex(1)),
                x -> c.value(part(x, 0, 3)) + simplex(part(x, 3, 9), 1))
            .on(THREE, six),
        of(
                "nested separable",
                "SPC",
                Functions.separableSum(Functions.separableSum(c.f(), c.f()), a.f()),
                x -> c.value(part(x, 0, N)) + a.value(part(x, N, 12)))
            .on(THREE, THREE, six));
  }

  /** The value and gradient of {@code Σ √(1 + xᵢ²)}. */
  static double softAbsolute(double[] x, double[] gradient) {
    Arrays.setAll(gradient, i -> x[i] / Math.hypot(1, x[i]));
    return each(x, u -> Math.hypot(1, u));
  }

  private static List<Specimen> custom() {
    ToDoubleFunction<double[]> soft = x -> each(x, u -> Math.sqrt(1 + u * u));
    return List.of(
        of("your value", "SG", Custom.smooth(N, soft), soft),
        of("your gradient", "SG", Custom.smooth(N, Catalogue::softAbsolute), soft),
        of(
            "your Hessian",
            "SG",
            Custom.smooth(
                N,
                Catalogue::softAbsolute,
                (x, h) ->
                    Arrays.setAll(
                        h, k -> k % (N + 1) == 0 ? Math.pow(Math.hypot(1, x[k / N]), -3) : 0)),
            soft),
        of(
            "your subgradient",
            "S",
            Custom.nonsmooth(
                N,
                (x, g) -> {
                  Arrays.setAll(g, i -> Math.signum(x[i]));
                  return norm1(x);
                }),
            Twins::norm1),
        of(
            "your prox",
            "P",
            Custom.proximable(
                N,
                Twins::halfSquare,
                (gamma, x, out) -> Arrays.setAll(out, i -> x[i] / (1 + gamma))),
            Twins::halfSquare),
        of(
            "your mean",
            "SG",
            Custom.mean(
                N,
                N,
                (i, x, g) -> {
                  g[i] += x[i];
                  return x[i] * x[i] / 2;
                }),
            x -> halfSquare(x) / N));
  }
}
