package org.fenchel.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.backend.ForwardingKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The JVM counts bytes and not arrays, so the bounds leave room for views and for little else. */
class FactorAllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Short rows make no kernel calls, which leaves a handful of views, smaller than one column. */
  @ParameterizedTest
  @EnumSource(Precision.class)
  void aSecondCallAllocatesLessThanOneColumn(Precision precision) {
    try (Workspace w = Router.open(Backend.REFERENCE, 1)) {
      int m = 90;
      int n = 48;
      Dense a = random(w, precision, m, n);
      Dense u = w.zeros(a.shape(), precision);
      Dense gram = w.zeros(Shape.of(n, n), precision);
      Dense square = w.zeros(gram.shape(), precision);
      Dense values = w.zeros(Shape.of(n), precision);
      int[] pivots = new int[n];
      Products.gemm(1, a, true, a, false, 0, gram);
      List<Runnable> calls =
          List.of(
              () -> Factorisations.qr(a, u, square, pivots),
              () -> Factorisations.svd(a, u, values, square),
              () -> Factorisations.eigen(gram, values, square),
              () -> {
                square.assign(gram);
                Factorisations.cholesky(square);
              },
              () -> Factorisations.solveCholesky(square, values));
      calls.forEach(Runnable::run);
      for (Runnable call : calls) {
        assertThat(bytes(call)).isLessThan(8L * m);
      }
    }
  }

  @Test
  void blockedSolvesKeepTheirPackingSpaceAcrossScopes() {
    try (Workspace w = Router.open(Backend.REFERENCE, 1)) {
      int n = 256;
      Dense a = random(w, Precision.F64, n, n);
      Dense gram = w.zeros(a.shape(), Precision.F64);
      Products.gemm(1, a, true, a, false, 0, gram);
      long[] bytes = new long[2];
      for (int round = 0; round < 2; round++) {
        try (Workspace scope = w.scope()) {
          Dense l = scope.zeros(a.shape(), Precision.F64);
          Dense b = scope.zeros(Shape.of(n, 8), Precision.F64);
          l.assign(gram);
          assertThat(Factorisations.cholesky(l)).isTrue();
          Dense single = scope.place(l, Precision.F32);
          bytes[round] = bytes(() -> Factorisations.solveCholesky(single, b));
        }
      }
      assertThat(bytes[0]).isGreaterThan(8L * n * n);
      // The largest packed block is a quarter of the matrix.
      assertThat(bytes[1]).isLessThan(8L * n * n / 8);
    }
  }

  /** A shape holds an array of extents, so the views given to kernels must not bring new ones. */
  @Test
  void longRowsReachTheKernelsWithTheShapesOfTheFirstCall() {
    Set<Shape> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Kernels reference = Router.open(Backend.REFERENCE, 1).kernels();
    Object recorder =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {ReductionKernels.class},
            (proxy, method, arguments) -> {
              seen.add(((Dense) arguments[0]).shape());
              return method.invoke(reference.reductions(Precision.F64), arguments);
            });
    Kernels watched =
        new ForwardingKernels(reference) {
          @Override
          public ReductionKernels reductions(Precision precision) {
            return (ReductionKernels) recorder;
          }
        };
    try (Workspace w = new Workspace(Backend.REFERENCE, watched, List.of())) {
      Dense a = random(w, Precision.F64, 200, 200);
      Dense values = w.zeros(Shape.of(200), Precision.F64);
      Factorisations.eigen(a, values, null);
      int first = seen.size();
      Factorisations.eigen(a, values, null);
      assertThat(seen.size()).isEqualTo(first).isGreaterThan(64);
    }
  }

  private static Dense random(Workspace w, Precision precision, int rows, int columns) {
    double[] values = new Random(1).doubles((long) rows * columns, -1, 1).toArray();
    return w.place(Dense.wrap(values, Shape.of(rows, columns)), precision);
  }

  private static long bytes(Runnable call) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    call.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }
}
