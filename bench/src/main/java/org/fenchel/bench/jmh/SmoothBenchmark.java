package org.fenchel.bench.jmh;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGS;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.TimeUnit;
import org.fenchel.function.Custom;
import org.fenchel.function.Functions;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Solution;
import org.fenchel.solver.smooth.Lbfgs;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealLinearOperator;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import scala.Tuple2;

/** Whole solves of the {@link SmoothProblems}, by Fenchel and by its peers on the JVM. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-Xms2g", "-Xmx2g"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class SmoothBenchmark {
  private static final int MEMORY = 10;

  @Param({"l-bfgs", "breeze", "cg", "hipparchus", "cg-varying", "hipparchus-varying"})
  public String solver;

  private double[] target;
  private SparseMatrix matrix;

  /** The point that a solver reached, and in how many iterations. */
  public record Reached(Tensor point, long iterations) {}

  @Setup
  public void setUp() {
    target = SmoothProblems.target(SmoothProblems.SIZE);
    matrix = SmoothProblems.laplacian(SmoothProblems.SIDE, solver.endsWith("-varying"));
  }

  @Benchmark
  public Reached solve() {
    return switch (solver) {
      case "l-bfgs" ->
          ours(
              Problem.minimize(
                      Custom.smooth(target.length, (x, g) -> SmoothProblems.chain(target, x, g)))
                  .using(new Lbfgs().memory(MEMORY)));
      case "cg", "cg-varying" -> {
        Tensor minusB = Tensor.wrap(target.clone());
        minusB.scale(-1, minusB);
        yield ours(Problem.minimize(Functions.quadratic(Operators.sparse(matrix), minusB)));
      }
      case "breeze" -> breeze();
      case "hipparchus", "hipparchus-varying" -> hipparchus();
      default -> throw new IllegalArgumentException("There is no solver '" + solver + "'.");
    };
  }

  /** Returns the norm of the gradient at a point, as a share of that at 0. */
  public double residual(double[] x) {
    return gradientNorm(x) / gradientNorm(new double[x.length]);
  }

  private double gradientNorm(double[] x) {
    if (solver.startsWith("cg") || solver.startsWith("hipparchus")) {
      return Math.sqrt(
          Tensor.wrap(SmoothProblems.times(matrix, x)).squaredDistance(Tensor.wrap(target)));
    }
    double[] gradient = new double[x.length];
    SmoothProblems.chain(target, x, gradient);
    return Tensor.wrap(gradient).norm2();
  }

  private static Reached ours(Problem problem) {
    Solution solution =
        problem.solve(Options.defaults().backend(Backend.SIMD).tolerance(SmoothProblems.TOLERANCE));
    return new Reached(solution.solution(), solution.iterations());
  }

  private Reached breeze() {
    DiffFunction<DenseVector<Object>> f = chain().cached(DenseVector.space_Double().copy());
    LBFGS<DenseVector<Object>> method = new LBFGS<>(-1, MEMORY, 0, DenseVector.space_Double());
    var states =
        method.infiniteIterations(f, method.initialState(f, vector(new double[target.length])));
    var state = states.next();
    double goal = SmoothProblems.TOLERANCE * Tensor.wrap((double[]) state.grad().data()).norm2();
    while (Tensor.wrap((double[]) state.grad().data()).norm2() > goal && !state.searchFailed()) {
      state = states.next();
    }
    return new Reached(Tensor.wrap((double[]) state.x().data()), state.iter());
  }

  /**
   * The Java compiler cannot implement Breeze's trait, so the lambda is linked as Scala's would be.
   */
  @SuppressWarnings("unchecked")
  private DiffFunction<DenseVector<Object>> chain() {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodType calculate = MethodType.methodType(Tuple2.class, Object.class);
    try {
      MethodHandle body = lookup.findVirtual(SmoothBenchmark.class, "calculate", calculate);
      MethodType factory = MethodType.methodType(DiffFunction.class, SmoothBenchmark.class);
      return (DiffFunction<DenseVector<Object>>)
          LambdaMetafactory.metafactory(lookup, "calculate", factory, calculate, body, calculate)
              .getTarget()
              .invoke(this);
    } catch (Throwable e) {
      throw new IllegalStateException("Breeze's DiffFunction has changed.", e);
    }
  }

  Tuple2<Object, Object> calculate(Object x) {
    double[] gradient = new double[target.length];
    double value = SmoothProblems.chain(target, (double[]) ((DenseVector<?>) x).data(), gradient);
    return new Tuple2<>(value, vector(gradient));
  }

  /** Scala picks this unboxed form by itself, but Java must name it. */
  private static DenseVector<Object> vector(double[] values) {
    return DenseVector$.MODULE$.apply$mDc$sp(values);
  }

  private Reached hipparchus() {
    RealLinearOperator a =
        new RealLinearOperator() {
          @Override
          public int getRowDimension() {
            return matrix.rows();
          }

          @Override
          public int getColumnDimension() {
            return matrix.columns();
          }

          @Override
          public RealVector operate(RealVector x) {
            return new ArrayRealVector(
                SmoothProblems.times(matrix, ((ArrayRealVector) x).getDataRef()), false);
          }
        };
    var method =
        new org.hipparchus.linear.ConjugateGradient(100_000, SmoothProblems.TOLERANCE, false);
    RealVector x = method.solve(a, new ArrayRealVector(target, false));
    return new Reached(Tensor.wrap(x.toArray()), method.getIterationManager().getIterations());
  }
}
