package org.fenchel.bench;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Gram;
import org.fenchel.kernel.internal.backend.KernelFormula;
import org.fenchel.kernel.internal.backend.Points;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One kernel of each family, on n × n arrays that are already on the back end's device. {@link
 * TransferBenchmark} times getting them there.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int SPARSE_ROW = 16;
  private static final int FEATURES = 128;

  @Param({"SIMD", "BLAS"})
  public Backend backend;

  @Param({"F32", "F64"})
  public Precision precision;

  @Param({"256", "2048"})
  public int n;

  @Param("2")
  public int threads;

  private Workspace workspace;
  private Dense x;
  private Dense y;
  private Dense out;
  private Tensor field;
  private Tensor projected;
  private Csr sparse;
  private Dense sparseOut;
  private Gram gram;
  private Indices all;
  private Dense fence;
  private final double[] fenceValue = new double[1];

  @Setup
  public void setUp() {
    workspace = Router.open(backend, threads);
    Random random = new Random(1);
    x = random(random, n, n);
    y = random(random, n, n);
    out = random(random, n, n);
    field = Tensor.ofBlocks(List.of(x, y));
    projected = workspace.zerosLike(field, precision);
    int rows = n * n / SPARSE_ROW;
    int[] starts = IntStream.rangeClosed(0, rows).map(row -> row * SPARSE_ROW).toArray();
    int band = n / SPARSE_ROW;
    int[] columns =
        IntStream.range(0, n * n)
            .map(entry -> entry % SPARSE_ROW * band + random.nextInt(band))
            .toArray();
    sparse = workspace.place(SparseMatrix.wrap(n, starts, columns, x.toDoubleArray()), precision);
    sparseOut = workspace.zeros(Shape.of(rows), precision);
    Dense norms = workspace.zeros(Shape.of(n), precision);
    norms.fill(FEATURES / 3.0);
    Points points = new Points(random(random, n, FEATURES), norms);
    gram =
        workspace
            .kernels()
            .gram(
                new KernelFormula(KernelFormula.Kind.RBF, 1.0 / FEATURES, 0, 0),
                points,
                points,
                workspace);
    all = workspace.place(IntStream.range(0, n).toArray());
    gram.selectColumns(all);
    fence = workspace.zeros(Shape.of(1), Precision.F64);
  }

  private Dense random(Random random, int rows, int columns) {
    double[] values = random.doubles((long) rows * columns, -1, 1).toArray();
    return workspace.place(Dense.wrap(values, Shape.of(rows, columns)), precision);
  }

  /** A launch on a GPU returns at once, and reading a value waits for it. */
  private void finish() {
    fence.read(fenceValue);
  }

  @TearDown
  public void tearDown() {
    workspace.close();
  }

  @Benchmark
  public void combine() {
    out.combine(0.5, x, 0.25, y);
    finish();
  }

  @Benchmark
  public double dot() {
    return x.dot(y);
  }

  @Benchmark
  public void exp() {
    out.exp(x);
    finish();
  }

  @Benchmark
  public void projectGroups() {
    ProximalMaps.projectGroups(field, 2, 0.5, projected);
    finish();
  }

  @Benchmark
  public void gemv() {
    Products.gemv(1, x, false, y.slice(0, 1), 0, out.slice(0, 1));
    finish();
  }

  @Benchmark
  public void gemvTransposed() {
    Products.gemv(1, x, true, y.slice(0, 1), 0, out.slice(0, 1));
    finish();
  }

  @Benchmark
  public void gemm() {
    Products.gemm(1, x, false, y, false, 0, out);
    finish();
  }

  /** A matrix of n² entries times a vector. */
  @Benchmark
  public void sparseProduct() {
    Products.sparse(1, sparse, y.view(0, Shape.of(n)), 0, sparseOut);
    finish();
  }

  /** The RBF kernel among n points of 128 features. */
  @Benchmark
  public void kernelRows() {
    gram.compute(all, out);
    finish();
  }
}
