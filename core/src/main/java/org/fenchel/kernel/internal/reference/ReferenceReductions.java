package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ReductionKernels;

final class ReferenceReductions implements ReductionKernels {
  @Override
  public double sum(Dense x) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      sum += x.get(i);
    }
    return sum;
  }

  @Override
  public double sumAbs(Dense x) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      sum += Math.abs(x.get(i));
    }
    return sum;
  }

  @Override
  public double maxAbs(Dense x) {
    double max = 0;
    for (int i = 0; i < x.length(); i++) {
      max = Math.max(max, Math.abs(x.get(i)));
    }
    return max;
  }

  @Override
  public double dot(Dense x, Dense y) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      sum += x.get(i) * y.get(i);
    }
    return sum;
  }

  @Override
  public double squaredDistance(Dense x, Dense y) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      double difference = x.get(i) - y.get(i);
      sum += difference * difference;
    }
    return sum;
  }
}
