package org.fenchel.kernel.internal.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.FourierPlan;
import org.fenchel.kernel.internal.fourier.ComplexArray;
import org.fenchel.kernel.internal.fourier.LineTransform;

final class ReferenceFourier implements FourierKernels {
  static final FourierKernels INSTANCE = new ReferenceFourier();

  @Override
  public FourierPlan complex(Shape shape, Workspace workspace) {
    return new Plan(shape, shape);
  }

  /** The half spectrum is the frequencies 0 to n/2 of the first axis, which lead the whole. */
  @Override
  public FourierPlan real(Shape shape, Workspace workspace) {
    return new Plan(shape, shape.withRows(shape.extent(0) / 2 + 1));
  }

  @Override
  public void multiply(List<Dense> a, List<Dense> b, boolean conjugateB, List<Dense> out) {
    for (int i = 0; i < out.get(0).length(); i++) {
      double ar = a.get(0).get(i);
      double ai = a.get(1).get(i);
      double br = b.get(0).get(i);
      double bi = conjugateB ? -b.get(1).get(i) : b.get(1).get(i);
      out.get(0).set(i, ar * br - ai * bi);
      out.get(1).set(i, ar * bi + ai * br);
    }
  }

  /** Transforms a complex copy in {@code double}, line by line along each axis. */
  private static final class Plan implements FourierPlan {
    private final Shape shape;
    private final Shape spectrumShape;
    private final ComplexArray z;
    private final List<ComplexArray> lines = new ArrayList<>();
    private final List<LineTransform> transforms = new ArrayList<>();

    Plan(Shape shape, Shape spectrumShape) {
      this.shape = shape;
      this.spectrumShape = spectrumShape;
      z = new ComplexArray(shape.size());
      for (int axis = 0; axis < shape.rank(); axis++) {
        lines.add(new ComplexArray(shape.extent(axis)));
        transforms.add(LineTransform.of(shape.extent(axis)));
      }
    }

    @Override
    public Shape spectrumShape() {
      return spectrumShape;
    }

    @Override
    public void forward(List<Dense> x, List<Dense> spectrum) {
      for (int i = 0; i < z.length(); i++) {
        z.set(i, x.get(0).get(i), x.size() == 2 ? x.get(1).get(i) : 0);
      }
      transform();
      for (int i = 0; i < spectrumShape.size(); i++) {
        spectrum.get(0).set(i, z.re[i]);
        spectrum.get(1).set(i, z.im[i]);
      }
    }

    /** The inverse is {@code conj(F·conj(X))}. */
    @Override
    public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
      Arrays.fill(z.re, 0);
      Arrays.fill(z.im, 0);
      for (int i = 0; i < spectrumShape.size(); i++) {
        // A term whose conjugate is not stored adds twice its real part to a real array.
        int mirror = (shape.extent(0) - i / shape.stride(0)) % shape.extent(0);
        double weight = mirror < spectrumShape.extent(0) ? 1 : 2;
        z.set(i, weight * spectrum.get(0).get(i), -weight * spectrum.get(1).get(i));
      }
      transform();
      for (int i = 0; i < z.length(); i++) {
        x.get(0).set(i, scale * z.re[i]);
        if (x.size() == 2) {
          x.get(1).set(i, -scale * z.im[i]);
        }
      }
    }

    private void transform() {
      for (int axis = 0; axis < shape.rank(); axis++) {
        int n = shape.extent(axis);
        int stride = shape.stride(axis);
        ComplexArray line = lines.get(axis);
        for (int l = 0; l < z.length() / n; l++) {
          int start = l / stride * stride * n + l % stride;
          for (int k = 0; k < n; k++) {
            line.set(k, z.re[start + k * stride], z.im[start + k * stride]);
          }
          transforms.get(axis).apply(line);
          for (int k = 0; k < n; k++) {
            z.set(start + k * stride, line.re[k], line.im[k]);
          }
        }
      }
    }
  }
}
