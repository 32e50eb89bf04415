package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FactorKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.jspecify.annotations.Nullable;

/** The factorisations of a back end that has no library for them. */
public final class ComposedFactors implements FactorKernels {
  private final TriangularSolve triangular;
  private final Cholesky cholesky;
  private final PivotedQr qr;
  private final SymmetricEigen eigen;
  private final SingularValues svd;

  public ComposedFactors(Kernels host) {
    Primitives primitives = new Primitives(host);
    triangular = new TriangularSolve(primitives);
    cholesky = new Cholesky(primitives, triangular);
    qr = new PivotedQr(primitives);
    eigen = new SymmetricEigen(primitives);
    svd = new SingularValues(primitives, qr);
  }

  @Override
  public boolean cholesky(Dense a) {
    return cholesky.factor(Window.of(a));
  }

  @Override
  public void solveTriangular(Dense t, boolean lower, boolean transpose, Dense b) {
    triangular.solve(Window.of(t), lower, transpose, Window.of(b));
  }

  @Override
  public void qr(Dense a, Dense q, Dense r, int[] pivots) {
    qr.decompose(a, q, r, pivots);
  }

  @Override
  public void eigen(Dense a, Dense values, @Nullable Dense vectors) {
    eigen.decompose(a, values, vectors);
  }

  @Override
  public void svd(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt) {
    svd.decompose(a, u, values, vt);
  }
}
