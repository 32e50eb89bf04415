package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.quadratic;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;

/** Small problems whose optimum is known in closed form, and the arrays that they are made of. */
final class Examples {
  static final Options REFERENCE = Options.defaults().backend(Backend.REFERENCE);

  private Examples() {}

  /** A problem with its minimiser and its minimum. */
  record Known(Problem problem, Tensor minimiser, double minimum) {}

  static Tensor vector(double... values) {
    return Tensor.wrap(values);
  }

  static Tensor gaussian(Random random, double scale, int... extents) {
    return Tensor.wrap(
        DoubleStream.generate(() -> scale * random.nextGaussian())
            .limit(Shape.of(extents).size())
            .toArray(),
        extents);
  }

  /** Returns {@code x + a·y}. */
  static Tensor sum(Tensor x, double a, Tensor y) {
    Tensor out = x.copy(Precision.F64);
    out.combine(1, out, a, y.copy(Precision.F64));
    return out;
  }

  /** Returns options that take exactly so many steps and check each. */
  static Options everyStep(int steps) {
    return REFERENCE.checkEvery(1).maxIterations(steps).stopRule(history -> List.of());
  }

  /** Returns {@code ½Σ dᵢ(xᵢ − 1)²} less its constant, from a dense matrix. */
  static Known bowl(double... eigenvalues) {
    int n = eigenvalues.length;
    double[][] rows = new double[n][n];
    for (int i = 0; i < n; i++) {
      rows[i][i] = eigenvalues[i];
    }
    Tensor q = vector(Arrays.stream(eigenvalues).map(d -> -d).toArray());
    ConvexFunction f =
        quadratic(dense(rows), q)
            .withSmoothness(q.normInfinity())
            .withStrongConvexity(Arrays.stream(eigenvalues).min().orElseThrow());
    return new Known(
        Problem.minimize(f),
        vector(DoubleStream.generate(() -> 1).limit(n).toArray()),
        q.sum() / 2);
  }

  /** Returns {@code Σ exp(xᵢ) − (i + 2)xᵢ}, which is least at {@code xᵢ = log(i + 2)}. */
  static Known exponentials(int n) {
    ConvexFunction f =
        Custom.smooth(
            n,
            (x, g) -> {
              double value = 0;
              for (int i = 0; i < n; i++) {
                g[i] = Math.exp(x[i]) - (i + 2);
                value += Math.exp(x[i]) - (i + 2) * x[i];
              }
              return value;
            });
    Tensor best = vector(IntStream.range(0, n).mapToDouble(i -> Math.log(i + 2)).toArray());
    return new Known(Problem.minimize(f), best, f.value(best));
  }

  /** Returns a least-squares term whose gradient at {@code x} is {@code −pull}. */
  static ConvexFunction fitOpposing(Random random, int rows, Tensor x, Tensor pull, double noise) {
    // A is a multiple of the identity on top of random rows, so Aᵀr = −pull solves for r's head.
    int n = (int) x.size();
    double[] a = gaussian(random, 1, rows, n).toDoubleArray();
    double[] r = gaussian(random, noise, rows).toDoubleArray();
    Arrays.fill(a, 0, n * n, 0);
    double[] rest =
        sum(pull, 1, dense(Tensor.wrap(a, rows, n)).adjoint().apply(vector(r))).toDoubleArray();
    for (int i = 0; i < n; i++) {
      a[i * n + i] = 2;
      r[i] = -rest[i] / 2;
    }
    LinearOperator matrix = dense(Tensor.wrap(a, rows, n));
    return leastSquares(matrix, sum(matrix.apply(x), -1, vector(r)));
  }

  /**
   * Returns least squares plus {@code g}, least at {@code x = prox(z)}, as {@code z − x ∈ ∂g(x)}.
   */
  static Known fitPlus(ConvexFunction g, int n) {
    Random random = new Random(3);
    Tensor z = gaussian(random, 1.5, n);
    Tensor x = g.prox(1, z);
    ConvexFunction fit = fitOpposing(random, 3 * n, x, sum(z, -1, x), 0.3);
    return new Known(Problem.minimize(fit).plus(g), x, fit.value(x) + g.value(x));
  }

  /** Returns the total variation of a step, whose sides each lose λ over their width. */
  static Known edge() {
    Problem problem =
        Problem.minimize(squaredDistance(vector(0, 0, 1, 1, 1)))
            .plus(l1(0.3), gradient(Shape.of(5)));
    return new Known(problem, vector(0.15, 0.15, 0.9, 0.9, 0.9), 0.3 - 0.045 * (1.0 / 2 + 1.0 / 3));
  }

  /** Returns {@code Σ|x − bᵢ|} for each of two variables, which is least at the medians. */
  static Known medians() {
    LinearOperator copies = dense(new double[][] {{1, 0}, {1, 0}, {1, 0}, {0, 1}, {0, 1}, {0, 1}});
    return new Known(
        Problem.minimize(l1(1).shiftedBy(vector(1, 2, 7, -4, -1, 0)), copies), vector(2, -1), 10);
  }

  /** Asserts that a method converges to the known optimum within so many iterations. */
  static Solution assertSolves(Known known, Method method, Options options, int iterations) {
    boolean single = options.precision().orElse(Precision.F64) == Precision.F32;
    Solution result =
        known
            .problem()
            .using(method)
            .solve(options.tolerance(single ? 1e-4 : 1e-9).maxIterations(iterations));
    assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
    assertThat(result.backend()).isEqualTo(options.backend());
    assertThat(result.solution().toDoubleArray())
        .as("%s", result)
        .containsExactly(known.minimiser().toDoubleArray(), within(single ? 3e-2 : 3e-4));
    assertThat(result.objective())
        .as("%s", result)
        .isCloseTo(
            known.minimum(),
            within((single ? 1e-3 : 1e-7) * Math.max(1, Math.abs(known.minimum()))));
    return result;
  }
}
