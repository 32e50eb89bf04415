package org.fenchel.function.internal.norm;

import java.util.function.Consumer;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.RowScaling;
import org.fenchel.kernel.internal.Space;
import org.jspecify.annotations.Nullable;

/** {@code w} times the sum of a matrix's singular values. Its dual norm is the largest of them. */
public final class NuclearNorm extends Norm {
  private @Nullable Factors factors;

  private record Factors(Dense u, Dense values, Dense vt, RowScaling scaling) {}

  public NuclearNorm(double weight) {
    super("the nuclear norm", weight, Trait.ON_HOST);
  }

  @Override
  public void check(Space space) {
    if (space.count() != 1 || space.blocks().get(0).rank() != 2) {
      throw new IllegalArgumentException(
          "Shapes do not match: " + this + " takes a matrix, but its argument is " + space + ".");
    }
  }

  @Override
  double norm(Tensor x) {
    return singularValues(x).sum();
  }

  @Override
  double dualNorm(Tensor y) {
    return singularValues(y).normInfinity();
  }

  @Override
  void direction(Tensor x, Tensor out) {
    mapSingularValues(x, values -> Elementwise.sign(values, values), out);
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    mapSingularValues(y, values -> ProximalMaps.clamp(values, 0, radius, values), out);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    mapSingularValues(
        x, values -> ProximalMaps.softThreshold(values, gamma * weight(), values), out);
  }

  private Dense singularValues(Tensor x) {
    Dense values = factors(Dense.of(x)).values();
    Factorisations.svd(Dense.of(x), null, values, null);
    return values;
  }

  private void mapSingularValues(Tensor x, Consumer<Dense> map, Tensor out) {
    Factors svd = factors(Dense.of(x));
    Factorisations.svd(Dense.of(x), svd.u(), svd.values(), svd.vt());
    map.accept(svd.values());
    Products.gemm(
        1, svd.u(), false, svd.scaling().times(svd.values(), svd.vt()), false, 0, Dense.of(out));
  }

  private Factors factors(Dense x) {
    if (factors == null) {
      int side = Math.min(x.rows(), x.columns());
      factors =
          new Factors(
              site().zeros(x.rows(), side),
              site().zeros(side),
              site().zeros(side, x.columns()),
              new RowScaling(side, x.columns(), site()));
    }
    return factors;
  }

  @Override
  Norm withWeight(double other) {
    return new NuclearNorm(other);
  }
}
