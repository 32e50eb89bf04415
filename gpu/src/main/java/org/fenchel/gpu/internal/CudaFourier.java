package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.FourierPlan;

/** Plans chains of the steps in {@code fourier.cuh}. */
record CudaFourier(Launcher launcher, Precision precision) implements FourierKernels {
  @Override
  public FourierPlan complex(Shape shape, Workspace workspace) {
    FourierSteps steps = new FourierSteps(workspace, precision);
    steps.axes(shape, shape.rank(), 1);
    List<FourierSteps.Step> forward = steps.take();
    steps.axes(shape, shape.rank(), -1);
    return new Plan(launcher, shape, forward, steps.take(), steps.buffer(), steps.buffer());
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
    FourierSteps steps = new FourierSteps(workspace, precision);
    steps.add("FourierPack", pairs * n, shape.size());
    steps.axis(pairs, n, 1, 1);
    steps.add("FourierSplit", half.size(), n, pairs);
    steps.axes(half, last, 1);
    List<FourierSteps.Step> forward = steps.take();
    steps.axes(half, last, -1);
    steps.add("FourierJoin", pairs * n, n, pairs, rows);
    steps.axis(pairs, n, 1, -1);
    List<FourierSteps.Step> inverse = new ArrayList<>(steps.take());
    inverse.add(new FourierSteps.Step("FourierUnpack", shape.size(), List.of(pairs * n)));
    return new Plan(launcher, half, forward, inverse, steps.buffer(), steps.buffer());
  }

  @Override
  public void multiply(List<Dense> a, List<Dense> b, boolean conjugateB, List<Dense> out) {
    launcher.elements(
        "ComplexProduct", out.get(0).length(), a, b, conjugateB ? -1.0 : 1.0, out, 1.0);
  }

  /** Between the first step and the last, the data alternates between two buffers. */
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
      // No step works in place, so a chain of fewer than two ends with a copy.
      int direct = steps.size() > 1 ? steps.size() - 1 : -1;
      List<Dense> source = x;
      for (int i = 0; i < steps.size(); i++) {
        FourierSteps.Step step = steps.get(i);
        List<Dense> target = i == direct ? out : i % 2 == 0 ? even : odd;
        launcher.elements(
            step.kernel(),
            step.count(),
            step.fields(),
            pair(source),
            pair(target),
            i == direct ? scale : 1.0);
        source = target;
      }
      for (int plane = 0; direct < 0 && plane < 2; plane++) {
        out.get(plane).scale(scale, source.get(plane).view(0, out.get(plane).shape()));
      }
    }

    /** A step that reads or writes a real array ignores its second plane. */
    private static List<Dense> pair(List<Dense> planes) {
      return List.of(planes.get(0), planes.get(planes.size() - 1));
    }
  }
}
