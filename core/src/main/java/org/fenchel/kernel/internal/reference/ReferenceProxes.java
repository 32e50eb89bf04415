package org.fenchel.kernel.internal.reference;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ProxKernels;

final class ReferenceProxes implements ProxKernels {
  @Override
  public void clamp(Dense x, double low, double high, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.min(Math.max(x.get(i), low), high));
    }
  }

  @Override
  public void softThreshold(Dense x, double threshold, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.signum(x.get(i)) * Math.max(Math.abs(x.get(i)) - threshold, 0));
    }
  }

  @Override
  public void projectGroups(List<Dense> x, double radius, List<Dense> out) {
    for (int i = 0; i < x.get(0).length(); i++) {
      double factor = radius / Math.max(radius, norm(x, i));
      for (int k = 0; k < x.size(); k++) {
        out.get(k).set(i, factor * x.get(k).get(i));
      }
    }
  }

  @Override
  public void shrinkGroups(List<Dense> x, double threshold, List<Dense> out) {
    for (int i = 0; i < x.get(0).length(); i++) {
      double factor = 1 - threshold / Math.max(threshold, norm(x, i));
      for (int k = 0; k < x.size(); k++) {
        out.get(k).set(i, factor * x.get(k).get(i));
      }
    }
  }

  @Override
  public GroupNorms groupNorms(List<Dense> x) {
    double sum = 0;
    double max = 0;
    for (int i = 0; i < x.get(0).length(); i++) {
      double norm = norm(x, i);
      sum += norm;
      max = Math.max(max, norm);
    }
    return new GroupNorms(sum, max);
  }

  private static double norm(List<Dense> x, int i) {
    double squared = 0;
    for (int k = 0; k < x.size(); k++) {
      double component = x.get(k).get(i);
      squared += component * component;
    }
    return Math.sqrt(squared);
  }
}
