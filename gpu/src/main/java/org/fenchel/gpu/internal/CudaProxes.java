package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ProxKernels;

/** Launches {@code proxes.cuh}. */
record CudaProxes(Launcher launcher) implements ProxKernels {
  @Override
  public void clamp(Dense x, double low, double high, Dense out) {
    launcher.elements("Clamp", out.length(), x, low, high, out);
  }

  @Override
  public void softThreshold(Dense x, double threshold, Dense out) {
    launcher.elements("SoftThreshold", out.length(), x, threshold, out);
  }

  @Override
  public void projectGroups(List<Dense> x, double radius, List<Dense> out) {
    scaleGroups(x, radius, false, out);
  }

  @Override
  public void shrinkGroups(List<Dense> x, double threshold, List<Dense> out) {
    scaleGroups(x, threshold, true, out);
  }

  private void scaleGroups(List<Dense> x, double radius, boolean shrink, List<Dense> out) {
    Tables tables = launcher.tables();
    launcher.elements(
        "ScaleGroups", x.get(0).length(), x.size(), tables.of(x), radius, shrink, tables.of(out));
  }

  @Override
  public GroupNorms groupNorms(List<Dense> x) {
    int n = x.get(0).length();
    double[] norms = launcher.reduce("GroupNorms", n, 1, 1, n, x.size(), launcher.tables().of(x));
    return new GroupNorms(norms[0], norms[1]);
  }
}
