package org.fenchel.operator.internal;

import java.util.Optional;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** The product of a dense matrix with a vector. */
public final class DenseOperator implements Operator {
  private final Dense matrix;
  private final Lazy<SingularValueBounds> spectrum;

  public DenseOperator(Dense matrix) {
    this.matrix = matrix;
    this.spectrum = new Lazy<>(() -> SingularValueBounds.of(this));
  }

  private DenseOperator(Dense matrix, Lazy<SingularValueBounds> spectrum) {
    this.matrix = matrix;
    this.spectrum = spectrum;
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
    Products.gemv(1, matrix, false, Dense.of(x), 0, Dense.of(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    Products.gemv(1, matrix, true, Dense.of(y), 0, Dense.of(out));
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
    return Optional.of(matrix);
  }

  @Override
  public long entries() {
    return matrix.size();
  }

  @Override
  public Operator placedIn(Site site) {
    return new DenseOperator(site.hold(matrix), spectrum);
  }
}
