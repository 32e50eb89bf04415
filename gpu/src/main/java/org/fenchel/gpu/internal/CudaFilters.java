package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.Triple;
import org.fenchel.kernel.internal.backend.WaveletLevel;

/** Launches {@code filters.cuh}. */
record CudaFilters(Launcher launcher) implements FilterKernels {
  @Override
  public void convolve(Dense x, Dense taps, Triple origin, boolean periodic, Dense out) {
    launcher.elements(
        "Convolve",
        out.length(),
        extents(x),
        extents(taps),
        extents(out),
        fields(origin),
        periodic,
        x,
        taps,
        out);
  }

  @Override
  public void analyse(Dense x, WaveletLevel level, Dense out) {
    step(x, level, false, out);
  }

  @Override
  public void synthesise(Dense x, WaveletLevel level, Dense out) {
    step(x, level, true, out);
  }

  private void step(Dense x, WaveletLevel level, boolean transposed, Dense out) {
    int taps = level.lowPass().length;
    launcher.elements(
        "WaveletStep",
        level.active().size(),
        fields(level.whole()),
        fields(level.active()),
        level.axis(),
        level.length(),
        level.stride(),
        transposed,
        taps,
        launcher.coefficients(level.lowPass(), taps),
        x,
        out);
  }

  private static List<Integer> extents(Dense array) {
    return fields(Triple.extents(array.shape()));
  }

  private static List<Integer> fields(Triple triple) {
    return List.of(triple.planes(), triple.rows(), triple.columns());
  }
}
