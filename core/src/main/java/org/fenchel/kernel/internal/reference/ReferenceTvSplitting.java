package org.fenchel.kernel.internal.reference;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvSplitting;

/** Takes the differences that share a norm together, pixel by pixel. */
final class ReferenceTvSplitting implements TvSplitting {
  private final PeriodicTv term;
  private final int rank;

  // For each axis at the current pixel: the next pixel, and whether both are in the scene.
  private final int[] next;
  private final boolean[] counts;

  private final int[] strides;
  private final double[] group;

  ReferenceTvSplitting(PeriodicTv term) {
    this.term = term;
    rank = term.grid().rank();
    next = new int[rank];
    counts = new boolean[rank];
    strides = NdIndex.perAxis(term.grid(), term.grid()::stride);
    group = new double[term.groupSize()];
  }

  @Override
  public void reflect(Reflection pass, List<Dense> x, List<Dense> state, List<Dense> out) {
    for (int channel = 0; channel < out.size() && !pass.adds(); channel++) {
      out.get(channel).fill(0);
    }
    double threshold = pass.gamma() * term.lambda();
    for (int i = 0; i < term.grid().size(); i++) {
      moveTo(i);
      for (int first = 0; first < state.size(); first += group.length) {
        double squares = 0;
        for (int k = first; k < first + group.length; k++) {
          double v = state.get(k).get(i) + pass.relaxation() * difference(x, k, i);
          group[k - first] = v;
          squares += counts[k % rank] ? v * v : 0;
        }
        double norm = Math.sqrt(squares);
        double removed = norm <= threshold ? 1 : threshold / norm;
        for (int k = first; k < first + group.length; k++) {
          double v = group[k - first];
          double dual = counts[k % rank] ? removed * v : 0;
          if (pass.advances()) {
            state.get(k).set(i, v - pass.relaxation() * (v - dual));
          }
          double t = pass.scale() * term.weight(k % rank) * (pass.advances() ? v - 2 * dual : dual);
          Dense target = out.get(k / rank);
          target.set(i, target.get(i) - t);
          target.set(next[k % rank], target.get(next[k % rank]) + t);
        }
      }
    }
  }

  @Override
  public double variation(List<Dense> x) {
    double sum = 0;
    for (int i = 0; i < term.grid().size(); i++) {
      moveTo(i);
      for (int first = 0; first < rank * x.size(); first += group.length) {
        double squares = 0;
        for (int k = first; k < first + group.length; k++) {
          double difference = counts[k % rank] ? difference(x, k, i) : 0;
          squares += difference * difference;
        }
        sum += Math.sqrt(squares);
      }
    }
    return sum;
  }

  private double difference(List<Dense> x, int component, int i) {
    Dense channel = x.get(component / rank);
    return term.weight(component % rank) * (channel.get(next[component % rank]) - channel.get(i));
  }

  private void moveTo(int i) {
    boolean inScene = true;
    for (int axis = 0; axis < rank; axis++) {
      int extent = term.grid().extent(axis);
      int at = i / strides[axis] % extent;
      next[axis] = at + 1 < extent ? i + strides[axis] : i - at * strides[axis];
      counts[axis] = at + 1 < term.scene().extent(axis);
      inScene &= at < term.scene().extent(axis);
    }
    if (!inScene) {
      Arrays.fill(counts, false);
    }
  }
}
