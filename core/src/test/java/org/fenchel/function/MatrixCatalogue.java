package org.fenchel.function;

import static org.fenchel.function.Catalogue.C;
import static org.fenchel.function.Catalogue.COUNTS;
import static org.fenchel.function.Catalogue.THREE;
import static org.fenchel.function.Catalogue.WEIGHTS;
import static org.fenchel.function.Catalogue.huberLoss;
import static org.fenchel.function.Catalogue.l1;
import static org.fenchel.function.Catalogue.logistic;
import static org.fenchel.function.Catalogue.orthant;
import static org.fenchel.function.Catalogue.squares;
import static org.fenchel.function.Catalogue.t;
import static org.fenchel.function.Specimen.N;
import static org.fenchel.function.Specimen.of;
import static org.fenchel.function.Twins.divergence;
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
import static org.fenchel.operator.Plain.diagonal;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.integers;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.sparse;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.transpose;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.fenchel.kernel.Shape;
import org.fenchel.operator.Operators;

/**
 * The specimens whose data tests the numerics: matrices of every shape and rank, and extreme
 * scales.
 */
final class MatrixCatalogue {
  private static final double[][] TALL = integers(9, N, 1);
  private static final double[][] WIDE = integers(3, N, 2);
  private static final double[][] DEFICIENT = times(integers(7, 2, 3), integers(2, N, 4));
  private static final double[][] SQUARE = integers(N, N, 5);

  private MatrixCatalogue() {}

  static List<Specimen> matrices() {
    List<Specimen> all = new ArrayList<>();
    for (double[][] a : List.of(TALL, WIDE, DEFICIENT, new double[2][N])) {
      double[] b = gaussian(a.length, 1, new Random(6));
      double[] reached = times(a, C);
      double[][] q = times(transpose(a), a);
      String of = " " + a.length + " x " + N;
      all.add(
          of(
                  "leastSquares" + of,
                  "SGPC",
                  Functions.leastSquares(Operators.dense(a), t(b)),
                  x -> halfSquare(add(times(a, x), -1, b)))
              .at(1, 0.1));
      all.add(
          of(
                  "quadratic" + of,
                  "SGPC",
                  Functions.quadratic(Operators.dense(q), t(C)),
                  x -> halfSquare(times(a, x)) + dot(C, x))
              .at(1, 0.1));
      all.add(
          of(
              "affine" + of,
              "PC",
              Sets.affine(Operators.sparse(sparse(a)), t(reached)),
              x -> unless(distance(times(a, x), reached) / 50)));
    }
    double[][] differences =
        matrix(N, N, (i, j) -> i == N - 1 ? 0 : j == i + 1 ? 1 : j.equals(i) ? -1 : 0);
    all.add(squares().composed("sparse", Operators.sparse(sparse(SQUARE)), SQUARE).at(1, 0.1));
    all.add(squares().composed("diagonal", Operators.diagonal(t(COUNTS)), diagonal(COUNTS)));
    all.add(squares().composed("gradient", Operators.gradient(Shape.of(N)), differences));
    all.add(l1().composed("gradient", Operators.gradient(Shape.of(N)), differences).able("S"));
    all.add(logistic().composed(integers(N, 4, 7)).able("SG"));
    all.add(huberLoss().composed(SQUARE).able("SG"));
    all.add(orthant().on(THREE).composed(WIDE).able(""));
    all.add(
        of(
            "null space",
            "PC",
            Sets.affine(Operators.dense(WIDE), t(new double[3])),
            x -> unless(norm(times(WIDE, x)) / 50)));
    boolean[] kept = {true, false, false, true, true, false};
    all.add(
        l1().composed(
                "mask",
                Operators.mask(Shape.of(2, 3), kept),
                matrix(3, N, (i, j) -> j == (i == 0 ? 0 : i + 2) ? 1 : 0)));
    return all;
  }

  static List<Specimen> scaled(double s) {
    double[] c = times(s, C);
    double[] counts = times(s, WEIGHTS);
    double[][] tall = times(s, TALL);
    double[][] wide = times(s, WIDE);
    double[] b = times(s, part(C, 0, 3));
    String at = " at " + s;
    return List.of(
        of("l1" + at, "SPC", Functions.l1(s), x -> s * norm1(x)).at(s, 1),
        of("lInfinity" + at, "SPC", Functions.lInfinity(s), x -> s * normMax(x)).at(s, 1),
        of("l21" + at, "SPC", Functions.l21(s), x -> s * groups(x, 3, 2)).on(THREE, THREE).at(s, 1),
        of("nuclear" + at, "SPC", Functions.nuclearNorm(s), x -> s * norm1(spectrum(x, 2)))
            .on(Shape.of(3, 2))
            .at(s, 1),
        of("huber" + at, "SGPC", Functions.huber(s), x -> huber(x, s)).at(s, 1),
        of("envelope" + at, "SGPC", Functions.l1(s).envelope(1), x -> huber(x, s)).at(s, 1),
        of(
                "kullbackLeibler" + at,
                "SGPC",
                Functions.kullbackLeibler(t(counts)),
                x -> divergence(x, counts))
            .at(s, s),
        of("simplex" + at, "PC", Sets.simplex(s), x -> simplex(times(1 / s, x), 1)).at(s, 1),
        of("halfSpace" + at, "PC", Sets.halfSpace(t(c), s), x -> unless(dot(C, x) - 1)),
        of(
            "affine" + at,
            "PC",
            Sets.affine(Operators.dense(wide), t(b)),
            x -> unless(distance(times(wide, x), b) / s / 50)),
        of(
                "wide leastSquares" + at,
                "SGPC",
                Functions.leastSquares(Operators.dense(wide), t(b)),
                x -> halfSquare(add(times(wide, x), -1, b)))
            .at(1, 0.1 / s / s),
        of(
                "quadratic" + at,
                "SGPC",
                Functions.quadratic(Operators.dense(times(transpose(tall), tall)), t(times(s, c))),
                x -> halfSquare(times(tall, x)) + s * dot(c, x))
            .at(1, 0.1 / s / s));
  }
}
