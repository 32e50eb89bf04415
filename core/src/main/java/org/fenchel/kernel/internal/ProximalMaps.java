package org.fenchel.kernel.internal;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.kernel.internal.backend.ProxKernels.GroupNorms;

/**
 * Proximal maps and the norms that go with them, with their shapes checked. Each may work in place.
 *
 * <p>A <em>group</em> is the elements at one position of {@code groupSize} consecutive blocks, such
 * as the two components of a gradient at one pixel.
 */
public final class ProximalMaps {
  private ProximalMaps() {}

  /** Sets {@code out} to the nearest point of the box {@code [low, high]}. */
  public static void clamp(Tensor x, double low, double high, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).clamp(xs.get(i), low, high, block);
    }
  }

  /** Sets {@code out = sign(x)·max(|x| − threshold, 0)}. */
  public static void softThreshold(Tensor x, double threshold, Tensor out) {
    List<Dense> xs = Blocks.matching(out, x);
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      kernels(block).softThreshold(xs.get(i), threshold, block);
    }
  }

  /** Projects each group onto the Euclidean ball of the given radius. */
  public static void projectGroups(Tensor x, int groupSize, double radius, Tensor out) {
    if (groupSize == 1 || radius == 0) {
      clamp(x, -radius, radius, out);
      return;
    }
    Blocks.matching(out, x);
    for (int first = 0; first < x.blocks().size(); first += groupSize) {
      List<Dense> target = group(out, first, groupSize);
      kernels(target.get(0)).projectGroups(group(x, first, groupSize), radius, target);
    }
  }

  /** Shortens each group by the threshold, but not past zero. */
  public static void shrinkGroups(Tensor x, int groupSize, double threshold, Tensor out) {
    if (groupSize == 1 || threshold == 0) {
      softThreshold(x, threshold, out);
      return;
    }
    Blocks.matching(out, x);
    for (int first = 0; first < x.blocks().size(); first += groupSize) {
      List<Dense> target = group(out, first, groupSize);
      kernels(target.get(0)).shrinkGroups(group(x, first, groupSize), threshold, target);
    }
  }

  /** Returns the sum and the maximum of the groups' Euclidean norms. */
  public static GroupNorms groupNorms(Tensor x, int groupSize) {
    double sum = 0;
    double max = 0;
    for (int first = 0; first < x.blocks().size(); first += groupSize) {
      List<Dense> group = group(x, first, groupSize);
      GroupNorms norms = kernels(group.get(0)).groupNorms(group);
      sum += norms.sum();
      max = Math.max(max, norms.max());
    }
    return new GroupNorms(sum, max);
  }

  private static List<Dense> group(Tensor x, int first, int groupSize) {
    List<Dense> blocks = Dense.blocksOf(x);
    if (groupSize < 1 || blocks.size() % groupSize != 0) {
      throw new IllegalArgumentException(
          "Cannot split " + x + " into groups of " + groupSize + ".");
    }
    List<Dense> group = blocks.subList(first, first + groupSize);
    group.forEach(group.get(0)::matching);
    return group;
  }

  private static ProxKernels kernels(Dense array) {
    return array.workspace().kernels().proxes(array.precision());
  }
}
