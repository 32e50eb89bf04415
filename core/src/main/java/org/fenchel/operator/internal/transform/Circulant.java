package org.fenchel.operator.internal.transform;

import java.util.Objects;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.jspecify.annotations.Nullable;

/** Periodic convolution, as a product of spectra. */
final class Circulant implements Operator {
  private final Shape shape;
  private final Dense kernel;
  private final int[] origin;
  private final @Nullable PeriodicFilter placed;

  Circulant(Shape shape, Dense kernel, int[] origin) {
    this(shape, kernel, origin, null);
  }

  private Circulant(Shape shape, Dense kernel, int[] origin, @Nullable PeriodicFilter placed) {
    this.shape = shape;
    this.kernel = kernel;
    this.origin = origin;
    this.placed = placed;
  }

  @Override
  public Space input() {
    return Space.of(shape);
  }

  @Override
  public Space output() {
    return input();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    Objects.requireNonNull(placed).apply(x, false, out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    Objects.requireNonNull(placed).apply(y, true, out);
  }

  @Override
  public double normBound() {
    return kernel.norm1() * (1 + 1e-12);
  }

  @Override
  public boolean hasCirculantGram() {
    return true;
  }

  @Override
  public Operator placedIn(Site site) {
    Dense grid = site.workspace().zeros(shape, site.precision());
    return new Circulant(shape, kernel, origin, PeriodicFilter.of(kernel, origin, grid));
  }
}
