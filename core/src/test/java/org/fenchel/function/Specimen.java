package org.fenchel.function;

import static org.fenchel.operator.Plain.add;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.orthonormalRows;
import static org.fenchel.operator.Plain.tensor;
import static org.fenchel.operator.Plain.times;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/**
 * A function under test. The rules here change the function, its twin and its abilities in step.
 *
 * @param abilities S for a subgradient, G a gradient, P a prox, C a conjugate, and N if not convex
 * @param twin the value, from the formula
 * @param size the typical size of an argument's elements
 * @param step a typical γ
 */
record Specimen(
    String name,
    String abilities,
    ConvexFunction f,
    ToDoubleFunction<double[]> twin,
    Space space,
    double size,
    double step) {
  static final int N = 6;

  static Specimen of(
      String name, String abilities, ConvexFunction f, ToDoubleFunction<double[]> twin) {
    return new Specimen(name, abilities, f, twin, Space.vector(N), 1, 1);
  }

  Specimen on(Shape... blocks) {
    return new Specimen(name, abilities, f, twin, new Space(List.of(blocks)), size, step);
  }

  Specimen at(double otherSize, double otherStep) {
    return new Specimen(name, abilities, f, twin, space, otherSize, otherStep);
  }

  Specimen able(String others) {
    return new Specimen(name, others, f, twin, space, size, step);
  }

  boolean can(char ability) {
    return abilities.indexOf(ability) >= 0;
  }

  boolean has(Trait trait) {
    return FunctionHandle.open(f).has(trait);
  }

  int length() {
    return (int) space.size();
  }

  double value(double[] x) {
    return twin.applyAsDouble(x);
  }

  private Specimen then(String rule, ConvexFunction g, ToDoubleFunction<double[]> value) {
    return new Specimen(name + " > " + rule, abilities, g, value, space, size, step);
  }

  private double[] data(double scale, long seed) {
    return gaussian(length(), scale, new Random(seed));
  }

  Specimen multiplied(double a) {
    return then("times " + a, f.times(a), x -> a * value(x)).at(size, step / a);
  }

  Specimen shifted() {
    double[] c = data(size / 2, 11);
    return then("shifted", f.shiftedBy(tensor(space, c)), x -> value(add(x, -1, c)));
  }

  Specimen tilted() {
    double[] a = data(size / step, 12);
    return then("tilted", f.plusLinear(tensor(space, a)), x -> value(x) + dot(a, x));
  }

  Specimen regularised() {
    double rho = 0.7 / step;
    return then("regularised", f.plusQuadratic(rho), x -> value(x) + rho * dot(x, x) / 2)
        .withConjugateFromProx();
  }

  Specimen centred() {
    double rho = 1.3 / step;
    double[] c = data(size, 13);
    return then(
            "centred",
            f.plusQuadratic(rho, tensor(space, c)),
            x -> value(x) + rho * Math.pow(distance(x, c), 2) / 2)
        .withConjugateFromProx();
  }

  private Specimen withConjugateFromProx() {
    return can('P') && !can('C') && !can('N') ? able(abilities + "C") : this;
  }

  Specimen composed(String rule, LinearOperator k, double[][] matrix) {
    return then(rule, f.composedWith(k), x -> value(times(matrix, x)))
        .on(k.inputShapes().toArray(Shape[]::new));
  }

  /** Composes with a tight frame that has this many more columns than rows. */
  Specimen framed(int spare) {
    double[][] k = times(1.5, orthonormalRows(length(), length() + spare));
    return composed("frame " + spare, Operators.dense(k).asTightFrame(), k);
  }

  Specimen composed(double[][] a) {
    return composed("matrix", Operators.dense(a), a);
  }

  @Override
  public String toString() {
    return name;
  }
}
