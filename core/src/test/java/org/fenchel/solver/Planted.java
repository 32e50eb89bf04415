package org.fenchel.solver;

import static org.fenchel.function.Functions.elasticNet;
import static org.fenchel.function.Functions.hinge;
import static org.fenchel.function.Functions.huber;
import static org.fenchel.function.Functions.kullbackLeibler;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.l2;
import static org.fenchel.function.Functions.lInfinity;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.logBarrier;
import static org.fenchel.function.Functions.logistic;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Functions.squaredL2;
import static org.fenchel.function.Functions.zero;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.l1Ball;
import static org.fenchel.function.Sets.l2Ball;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.function.Sets.secondOrderCone;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.gradient;
import static org.fenchel.operator.Operators.identity;
import static org.fenchel.solver.Examples.gaussian;
import static org.fenchel.solver.Examples.sum;
import static org.fenchel.solver.Examples.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.fenchel.function.ConvexFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;

/**
 * A random problem built round its minimiser: each term gives a subgradient there, and a last term
 * cancels their sum.
 */
final class Planted {
  static final int SIZE = 5;

  final double scale;
  final Tensor minimiser;
  final List<ConvexFunction> terms = new ArrayList<>();
  final List<ConvexFunction> sets = new ArrayList<>();

  private final Random random;
  private final double weight;
  private final Tensor pull = vector(new double[SIZE]);

  Planted(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    scale = pick(1.0, 1.0, 1e6, 1e-6);
    weight = scale * pick(1.0, 1.0, 1.0, 1e-7, 30.0);
    Tensor z = gaussian(random, 2 * scale, SIZE);
    boolean constrained = random.nextInt(3) == 0;
    ConvexFunction first =
        constrained ? set(SIZE) : random.nextInt(4) == 0 ? zero() : penalty(SIZE);
    minimiser = first.prox(1, z);
    pull.combine(1, z, -1, minimiser);
    if (constrained || pull.norm2() > 0) {
      (constrained ? sets : terms).add(first);
    }
    for (int more = pick(0, 0, 1, 1, 2); more > 0; more--) {
      addAnother();
    }
    terms.add(
        switch (random.nextInt(5)) {
          case 0 -> squaredDistance(sum(minimiser, 1, pull));
          case 1 -> linear(sum(pull, -2, pull));
          case 2 -> huber(2 * pull.normInfinity() + scale).shiftedBy(sum(minimiser, 1, pull));
          default ->
              Examples.fitOpposing(random, 2 * SIZE, minimiser, pull, scale * pick(0.0, 1.0));
        });
  }

  private void addAnother() {
    int rows = pick(2, SIZE, 8);
    LinearOperator k =
        rows == SIZE
            ? pick(identity(Shape.of(SIZE)), gradient(Shape.of(SIZE)))
            : dense(gaussian(random, 1, rows, SIZE));
    Tensor image = k.apply(minimiser);
    Tensor y = gaussian(random, scale, rows);
    switch (random.nextInt(6)) {
      case 0 -> sets.add(affine(k, image));
      case 1 -> {
        sets.add(halfSpace(y, y.dot(image)).composedWith(k));
      }
      case 2 -> {
        ConvexFunction ridge = squaredL2(pick(1.0, 1e-6));
        terms.add(ridge.composedWith(k));
        y = ridge.gradient(image);
      }
      default -> {
        boolean constrained = random.nextInt(4) == 0;
        ConvexFunction f = constrained ? set(rows) : penalty(rows);
        Tensor u = f.prox(1, y);
        y = sum(y, -1, u);
        (constrained ? sets : terms).add(f.shiftedBy(sum(image, -1, u)).composedWith(k));
      }
    }
    pull.combine(1, pull, 1, k.adjoint().apply(y));
  }

  private ConvexFunction penalty(int n) {
    Tensor signs = vector(random.ints(n, 0, 2).mapToDouble(i -> 2 * i - 1).toArray());
    Tensor sizes = vector(random.ints(n, 0, 3).mapToDouble(i -> i * scale).toArray());
    LinearOperator unit = identity(Shape.of(n)).times(1 / scale);
    ConvexFunction f =
        switch (random.nextInt(12)) {
          case 0 -> l2(weight);
          case 1 -> lInfinity(weight);
          case 2 -> elasticNet(weight, 0.5);
          case 3 -> huber(weight);
          case 4 -> l1(sizes);
          case 5 -> hinge(signs).composedWith(unit).times(scale * scale);
          case 6 -> kullbackLeibler(sizes).times(scale);
          case 7 -> logBarrier(scale * scale);
          case 8 -> logistic(signs).composedWith(unit).times(scale * scale);
          default -> l1(weight);
        };
    return switch (f.hasProx() ? random.nextInt(10) : -1) {
      case -1 -> l1(weight);
      case 0 -> f.times(3);
      case 1 -> f.shiftedBy(gaussian(random, scale, n));
      case 2 -> f.plusLinear(gaussian(random, weight / 10, n));
      case 3 -> f.plusQuadratic(0.3, gaussian(random, scale, n));
      case 4 -> f.envelope(0.5);
      default -> f;
    };
  }

  private ConvexFunction set(int n) {
    return switch (random.nextInt(8)) {
      case 0 -> nonNegative();
      case 1 -> box(-scale, scale / 2);
      case 2 -> l1Ball(scale);
      case 3 -> l2Ball(scale);
      case 4 -> simplex(scale);
      case 5 -> secondOrderCone();
      case 6 -> halfSpace(gaussian(random, 1, n), -scale);
      default -> affine(dense(gaussian(random, 1, 1, n)), vector(scale));
    };
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Returns the problem, from a start that is this many times the size of its data. */
  Problem from(double distance) {
    Problem problem = Problem.minimize(terms.get(terms.size() - 1));
    for (ConvexFunction term : terms.subList(0, terms.size() - 1)) {
      problem = problem.plus(term);
    }
    for (ConvexFunction set : sets) {
      problem = problem.subjectTo(set);
    }
    return problem.startingAt(gaussian(new Random(1), distance * scale, SIZE));
  }

  /** Returns the objective without the constraints. */
  double objective(Tensor x) {
    return terms.stream().mapToDouble(f -> f.value(x.copy(Precision.F64))).sum();
  }

  /** Returns the sum of the terms' magnitudes, to which the objective's rounding is relative. */
  double summands(Tensor x) {
    return terms.stream().mapToDouble(f -> Math.abs(f.value(x.copy(Precision.F64)))).sum();
  }

  /** Returns the size of the values that the objective is a sum of, near the minimiser. */
  double magnitude() {
    return scale * scale + summands(minimiser) + pull.dot(pull);
  }

  @Override
  public String toString() {
    return terms + " over " + sets + " at scale " + scale;
  }
}
