package org.fenchel.kernel.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.FourierPlan;
import org.fenchel.kernel.internal.backend.NormalEquations;
import org.fenchel.kernel.internal.fourier.Radices;

/**
 * A planned discrete Fourier transform of one to three axes of any lengths, with its shapes
 * checked. A complex array is a tensor of two blocks, the real part and the imaginary. A plan has
 * scratch space, so it serves one thread at a time, and it lasts as long as its workspace.
 */
public final class Fourier {
  private final FourierPlan plan;
  private final Shape shape;
  private final Shape spectrumShape;
  private final int planes;
  private final Precision precision;
  private final Device device;
  private final Workspace workspace;

  private Fourier(Shape shape, boolean real, Precision precision, Workspace workspace) {
    if (shape.rank() > 3 || shape.size() == 0) {
      throw new IllegalArgumentException(
          "A Fourier transform needs one to three axes, none of them empty, not " + shape + ".");
    }
    // Along an axis of one element, the transform is the identity.
    int[] extents =
        IntStream.range(0, shape.rank()).map(shape::extent).filter(n -> n > 1).toArray();
    Shape squeezed = extents.length == 0 ? Shape.of(1) : Shape.of(extents);
    FourierKernels kernels = workspace.kernels().fourier(precision);
    this.plan = real ? kernels.real(squeezed, workspace) : kernels.complex(squeezed, workspace);
    this.shape = shape;
    this.spectrumShape = real ? plan.spectrumShape() : shape;
    this.planes = real ? 1 : 2;
    this.precision = precision;
    this.workspace = workspace;
    this.device = workspace.kernels().memory().device();
  }

  /** Plans the transform of complex arrays. */
  public static Fourier complex(Shape shape, Precision precision, Workspace workspace) {
    return new Fourier(shape, false, precision, workspace);
  }

  /** Plans the transform of real arrays to half their spectrum. */
  public static Fourier real(Shape shape, Precision precision, Workspace workspace) {
    return new Fourier(shape, true, precision, workspace);
  }

  /** Returns the least size, {@code n} or more, at which transforms are fast. */
  public static int fastSize(int n) {
    return Radices.smooth(n);
  }

  /** Sets {@code out = a·b} or {@code a·conj(b)} element by element. It may be an operand. */
  public static void multiply(Tensor a, Tensor b, boolean conjugateB, Tensor out) {
    List<Dense> product = Dense.blocksOf(out);
    if (product.size() != 2) {
      throw new IllegalArgumentException("A complex array has two blocks, unlike " + out + ".");
    }
    Dense first = product.get(0);
    first.matching(product.get(1));
    first
        .workspace()
        .kernels()
        .fourier(first.precision())
        .multiply(Blocks.matching(out, a), Blocks.matching(out, b), conjugateB, product);
  }

  /**
   * Returns the shape of each plane of a spectrum. A complex plan's is that of its arrays, with
   * frequency k at index k mod n. A real plan's layout is the back end's own: each element is the
   * coefficient of some frequency or else padding, so it serves only for element-wise work with
   * spectra of the same plan.
   */
  public Shape spectrumShape() {
    return spectrumShape;
  }

  /** Returns a spectrum of zeros. */
  public Tensor newSpectrum() {
    return workspace.zeros(new Space(List.of(spectrumShape, spectrumShape)), precision);
  }

  /**
   * Sets {@code Xₖ = Σⱼ xⱼ·e^(−2πi⟨j, k/n⟩)}, and any padding to zero. A complex plan may work in
   * place; otherwise the two must not overlap.
   */
  public void forward(Tensor x, Tensor spectrum) {
    plan.forward(checked(x, planes, shape), checked(spectrum, 2, spectrumShape));
  }

  /**
   * Sets {@code xⱼ = scale·Σₖ Xₖ·e^(2πi⟨j, k/n⟩)}, ignoring any padding. A complex plan may work in
   * place, and a real one may destroy the spectrum.
   */
  public void inverse(Tensor spectrum, double scale, Tensor x) {
    plan.inverse(checked(spectrum, 2, spectrumShape), scale, checked(x, planes, shape));
  }

  /** For a real plan, sets {@code x = G(Hᵀa + b)} and then {@code a = Hx}. */
  public void solveNormal(NormalEquations system, Dense a, Dense b, Dense x) {
    Tensor first = system.first();
    Tensor second = system.second();
    checked(x.matching(a).matching(b), planes, shape);
    if (plan.solveNormal(system, a, b, x)) {
      return;
    }
    forward(a, first);
    forward(b, second);
    multiply(first, system.response(), true, first);
    second.combine(1, second, 1, first);
    Dense.blocksOf(second).forEach(part -> part.multiply(part, system.gains()));
    multiply(second, system.response(), false, first);
    inverse(second, 1.0 / shape.size(), x);
    inverse(first, 1.0 / shape.size(), a);
  }

  private List<Dense> checked(Tensor tensor, int count, Shape expected) {
    List<Dense> blocks = Dense.blocksOf(tensor);
    if (blocks.size() != count
        || !tensor.shape().equals(expected)
        || tensor.precision() != precision
        || tensor.device() != device) {
      throw new IllegalArgumentException(
          "The transform needs %s of %s[%s] on %s, not %s."
              .formatted(
                  count == 1 ? "one block" : "two blocks", precision, expected, device, tensor));
    }
    return blocks;
  }
}
