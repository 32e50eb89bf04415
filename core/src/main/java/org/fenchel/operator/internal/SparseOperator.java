package org.fenchel.operator.internal;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.jspecify.annotations.Nullable;

/** The product of a sparse matrix with a vector. The transpose is made when first applied. */
public final class SparseOperator implements Operator {
  private final SparseMatrix matrix;
  private final Lazy<SparseMatrix> transpose;
  private final Lazy<SingularValueBounds> spectrum;
  private final @Nullable Site site;

  public SparseOperator(SparseMatrix matrix) {
    this.matrix = matrix;
    this.transpose = new Lazy<>(matrix::transpose);
    this.spectrum = new Lazy<>(() -> SingularValueBounds.of(this));
    this.site = null;
  }

  private SparseOperator(SparseOperator description, Site site) {
    this.matrix = description.matrix;
    this.transpose = description.transpose;
    this.spectrum = description.spectrum;
    this.site = site;
  }

  @Override
  public Space input() {
    return Space.vector(matrix.columns());
  }

  @Override
  public Space output() {
    return Space.vector(matrix.rows());
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    Products.sparse(1, placed(matrix), Dense.of(x), 0, Dense.of(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    Products.sparse(1, placed(transpose.get()), Dense.of(y), 0, Dense.of(out));
  }

  private Csr placed(SparseMatrix either) {
    return Objects.requireNonNull(site).hold(either);
  }

  @Override
  public double normBound() {
    return spectrum.get().largest();
  }

  @Override
  public double leastGain() {
    return SingularValueBounds.knowsLeast(this) ? spectrum.get().least() : 0;
  }

  @Override
  public Optional<Matrix> matrix() {
    return site == null ? Optional.empty() : Optional.of(placed(matrix));
  }

  @Override
  public long entries() {
    return matrix.entries();
  }

  @Override
  public Operator placedIn(Site where) {
    return new SparseOperator(this, where);
  }
}
