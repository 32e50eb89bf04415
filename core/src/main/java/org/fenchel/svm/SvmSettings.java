package org.fenchel.svm;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * All that {@link Svm}'s setters choose. An instance is changed only between being copied and being
 * given to a new {@code Svm}.
 */
final class SvmSettings {
  final SvmType type;

  /** {@code ν}, or for ε-SVR, {@code ε}. */
  final double shape;

  SvmKernel kernel;
  double cost = 1;
  double epsilon = 1e-3;
  OptionalDouble cacheMegabytes = OptionalDouble.empty();
  Map<Integer, Double> weights = Map.of();
  boolean shrinking = true;
  boolean probabilities;
  long seed;

  /** Zero for the exact problem. */
  int landmarks;

  SvmSettings(SvmType type, double shape, SvmKernel kernel) {
    this.type = type;
    this.shape = shape;
    this.kernel = kernel;
  }

  SvmSettings copy() {
    SvmSettings copy = new SvmSettings(type, shape, kernel);
    copy.cost = cost;
    copy.epsilon = epsilon;
    copy.cacheMegabytes = cacheMegabytes;
    copy.weights = weights;
    copy.shrinking = shrinking;
    copy.probabilities = probabilities;
    copy.seed = seed;
    copy.landmarks = landmarks;
    return copy;
  }
}
