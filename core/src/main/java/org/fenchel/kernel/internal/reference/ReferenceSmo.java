package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;

final class ReferenceSmo implements SmoKernels {
  @Override
  public int updateAndSelect(SmoBlock block, int i, int j, double step) {
    int size = block.size();
    int best = -1;
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      block.gradient[k] -=
          step * (block.kernel().get(i * size + k) - block.kernel().get(j * size + k));
      if (block.gradient[k] + block.riseBarrier[k] > largest) {
        largest = block.gradient[k];
        best = k;
      }
    }
    return best;
  }

  @Override
  public int selectPartner(SmoBlock block, int i, double tolerance) {
    int best = -1;
    double largestGain = 0;
    boolean violated = false;
    for (int k = 0; k < block.size(); k++) {
      double slope = block.gradient[i] - (block.gradient[k] + block.fallBarrier[k]);
      violated |= slope > tolerance;
      double gain = slope > 0 ? slope * slope / block.curvature(i, k) : 0;
      if (gain > largestGain) {
        largestGain = gain;
        best = k;
      }
    }
    return violated ? best : -1;
  }
}
