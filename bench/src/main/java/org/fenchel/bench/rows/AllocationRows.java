package org.fenchel.bench.rows;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Jdk;
import org.fenchel.bench.jmh.SmoothProblems;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.function.Functions;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Router;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.GradientDescent;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.NonlinearCg;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.stochastic.Saga;

/**
 * The bytes that an iteration allocates, on all threads and with its share of the checks. If they
 * do not grow with the number of variables, no array is among them.
 */
public final class AllocationRows {
  private static final int SETTLING = 20;
  private static final int COUNTED = 40;

  private AllocationRows() {}

  public static void measure(ComparisonRun session) {
    Router.installed().provider(Backend.SIMD).warmUp();
    List<Method> smooth =
        List.of(new GradientDescent(), new ConjugateGradient(), new NonlinearCg(), new Lbfgs());
    List<Method> proximal =
        List.of(new Fista(), new ChambollePock(), new CondatVu(), new Saga().batchSize(1000));
    LongSummaryStatistics small = new LongSummaryStatistics();
    LongSummaryStatistics large = new LongSummaryStatistics();
    for (Method method : Stream.concat(smooth.stream(), proximal.stream()).toList()) {
      boolean penalised = proximal.contains(method);
      // The first run gets the Java around the kernels compiled.
      bytes(method, penalised, 100);
      small.accept(bytes(method, penalised, 100));
      large.accept(bytes(method, penalised, 1000));
    }
    session.add(
        new Row("Allocation per iteration, in " + large.getCount() + " methods")
            .against("one array: 8,000,000 B")
            .cell(Jdk.current().label(), range(large))
            .remark(range(small) + " at 10⁴ variables"));
  }

  private static String range(LongSummaryStatistics bytes) {
    return Figures.count(bytes.getMin()) + " to " + Figures.count(bytes.getMax()) + " B";
  }

  private static long bytes(Method method, boolean penalised, int side) {
    LinearOperator a = Operators.sparse(SmoothProblems.laplacian(side, false)).withNormBound(8.01);
    Problem fit =
        Problem.minimize(
            Functions.leastSquares(a, Tensor.wrap(SmoothProblems.target(side * side))));
    long[] marks = new long[2];
    Consumer<Checkpoint> mark = check -> marks[check.iteration() <= SETTLING ? 0 : 1] = allocated();
    (penalised ? fit.plus(Functions.l1(0.01)) : fit)
        .using(method)
        .solve(
            Options.defaults()
                .backend(Backend.SIMD)
                .tolerance(0)
                .checkEvery(SETTLING)
                .maxIterations(SETTLING + COUNTED)
                .progress(mark));
    return (marks[1] - marks[0]) / COUNTED;
  }

  private static long allocated() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
