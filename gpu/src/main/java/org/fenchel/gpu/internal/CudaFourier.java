package org.fenchel.gpu.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.FourierPlan;

/** Plans chains of the passes in {@code fourier.cuh}. */
record CudaFourier(Launcher launcher) implements FourierKernels {
  @Override
  public FourierPlan complex(Shape shape, Workspace workspace) {
    FourierSteps steps = new FourierSteps(workspace, launcher.precision());
    steps.axes(shape, shape.rank(), false);
    List<FourierSteps.Step> forward = steps.take(shape.size(), true);
    steps.axes(shape, shape.rank(), true);
    List<FourierSteps.Step> inverse = steps.take(shape.size(), true);
    return new Plan(launcher, shape, forward, inverse, steps.buffer(), steps.buffer());
  }

  /** Two real rows share a complex transform, and the last axis keeps the frequencies 0 to n/2. */
  @Override
  public FourierPlan real(Shape shape, Workspace workspace) {
    int last = shape.rank() - 1;
    int n = shape.extent(last);
    int rows = shape.size() / n;
    int pairs = (rows + 1) / 2;
    Shape half =
        Shape.of(
            IntStream.rangeClosed(0, last)
                .map(a -> a < last ? shape.extent(a) : n / 2 + 1)
                .toArray());
    FourierSteps steps = new FourierSteps(workspace, launcher.precision());
    steps.read(FourierSteps.Reading.PACKED, pairs * n, n, n, rows);
    steps.axis(pairs, n, 1, false);
    steps.read(FourierSteps.Reading.SPLIT, half.size(), n / 2 + 1, n, rows);
    steps.axes(half, last, false);
    List<FourierSteps.Step> forward = steps.take(half.size(), false);
    steps.axes(half, last, true);
    steps.read(FourierSteps.Reading.JOINED, pairs * n, n, n, rows);
    steps.axis(pairs, n, 1, true);
    List<FourierSteps.Step> inverse = steps.take(pairs * n, false);
    return new Plan(launcher, half, forward, inverse, steps.buffer(), steps.buffer());
  }

  @Override
  public void multiply(List<Dense> a, List<Dense> b, boolean conjugateB, List<Dense> out) {
    launcher.elements("ComplexProduct", out.get(0).length(), a, b, conjugateB, out);
  }

  /** Between the first pass and the last, the data alternates between two buffers. */
  private record Plan(
      Launcher launcher,
      Shape spectrumShape,
      List<FourierSteps.Step> forwardSteps,
      List<FourierSteps.Step> inverseSteps,
      List<Dense> even,
      List<Dense> odd)
      implements FourierPlan {
    @Override
    public void forward(List<Dense> x, List<Dense> spectrum) {
      run(forwardSteps, x, 1, spectrum);
    }

    @Override
    public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
      run(inverseSteps, spectrum, scale, x);
    }

    private void run(List<FourierSteps.Step> steps, List<Dense> x, double scale, List<Dense> out) {
      // A pass that reads a real array ignores its second plane.
      List<Dense> source = List.of(x.get(0), x.get(x.size() - 1));
      for (int i = 0; i < steps.size(); i++) {
        FourierSteps.Step step = steps.get(i);
        boolean last = i == steps.size() - 1;
        List<Dense> target = last ? planes(out, step.size()) : i % 2 == 0 ? even : odd;
        launcher.blocks(
            step.kernel(),
            step.blocks(),
            step.fields(),
            source,
            target,
            target.get(1).length(),
            last ? scale : 1.0,
            new Launcher.Work(0, 4.0 * step.size() * launcher.precision().bytes()));
        source = target;
      }
    }

    /** A real array takes so many real parts, and then the imaginary ones that it has room for. */
    private static List<Dense> planes(List<Dense> out, int size) {
      Dense first = out.get(0);
      return out.size() == 2
          ? out
          : List.of(first, first.view(size, Shape.of(first.length() - size)));
    }
  }
}
