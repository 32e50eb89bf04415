package org.fenchel.operator.internal.transform;

import java.util.Collections;
import java.util.Objects;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.jspecify.annotations.Nullable;

/** Periodic convolution, as a product of spectra. */
final class Circulant implements Operator {
  private final Shape shape;
  private final Dense kernel;
  private final int[] origin;
  private final @Nullable Placed placed;

  private record Placed(Fourier plan, Tensor response, Tensor spectrum) {}

  Circulant(Shape shape, Dense kernel, int[] origin) {
    this(shape, kernel, origin, null);
  }

  private Circulant(Shape shape, Dense kernel, int[] origin, @Nullable Placed placed) {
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
    filter(x, false, out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    filter(y, true, out);
  }

  private void filter(Tensor x, boolean adjoint, Tensor out) {
    Placed here = Objects.requireNonNull(placed);
    here.plan().forward(x, here.spectrum());
    Fourier.multiply(here.spectrum(), here.response(), adjoint, here.spectrum());
    here.plan().inverse(here.spectrum(), 1.0 / shape.size(), out);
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
    // The impulse response, wrapped periodically.
    Dense impulse = Dense.onHost(shape, site.precision());
    NdIndex.forEach(
        kernel.shape(),
        (tap, at) -> {
          int index =
              NdIndex.index(
                  shape, axis -> Math.floorMod(at[axis] - origin[axis], shape.extent(axis)));
          impulse.set(index, impulse.get(index) + kernel.get(tap));
        });
    Fourier plan = Fourier.real(shape, site.precision(), site.workspace());
    Space spectra = new Space(Collections.nCopies(2, plan.spectrumShape()));
    Tensor response = site.zeros(spectra);
    plan.forward(site.workspace().place(impulse, site.precision()), response);
    return new Circulant(shape, kernel, origin, new Placed(plan, response, site.zeros(spectra)));
  }
}
