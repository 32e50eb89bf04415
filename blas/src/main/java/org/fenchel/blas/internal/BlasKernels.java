package org.fenchel.blas.internal;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FactorKernels;
import org.fenchel.kernel.internal.backend.ForwardingKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.fenchel.kernel.internal.factor.ComposedFactors;
import org.fenchel.kernel.internal.gram.ComposedGram;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/**
 * The host's kernels, with dense products, level-1 operations and factorisations sent to BLAS and
 * LAPACK.
 */
final class BlasKernels extends ForwardingKernels {
  private final NativeBlas blas;
  private final LapackFactors factors;
  private final Map<Precision, BlasMatrices> matrices = new EnumMap<>(Precision.class);
  private final Map<Precision, BlasVectors> vectors = new EnumMap<>(Precision.class);
  private final Map<Precision, BlasReductions> reductions = new EnumMap<>(Precision.class);

  BlasKernels(int threads, Kernels host) {
    super(host);
    blas = new NativeBlas(threads);
    factors = new LapackFactors(blas, new ComposedFactors(host));
  }

  @Override
  public VectorKernels vectors(Precision precision) {
    return vectors.computeIfAbsent(precision, p -> new BlasVectors(blas, p, super.vectors(p)));
  }

  @Override
  public ReductionKernels reductions(Precision precision) {
    return reductions.computeIfAbsent(
        precision,
        p -> new BlasReductions(blas, super.reductions(p), super.vectors(Precision.F64)));
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return matrices.computeIfAbsent(precision, p -> new BlasMatrices(blas, p, super.matrices(p)));
  }

  /**
   * Dense kernel rows are a GEMM with the columns held off the heap. Sparse ones are the host's.
   */
  @Override
  public Gram gram(KernelFormula formula, Points rows, Points columns, Workspace workspace) {
    return rows.matrix() instanceof Dense
        ? new ComposedGram(formula, rows, columns, workspace)
        : super.gram(formula, rows, columns, workspace);
  }

  @Override
  public Optional<FactorKernels> factorisations() {
    return Optional.of(factors);
  }

  @Override
  public boolean isUnused() {
    return !blas.wasCalled();
  }

  @Override
  public void close() {
    factors.close();
    matrices.values().forEach(BlasMatrices::close);
    vectors.values().forEach(BlasVectors::close);
    reductions.values().forEach(BlasReductions::close);
    super.close();
  }
}
