package org.fenchel.function.internal;

import static org.fenchel.function.internal.Trait.APPROXIMATE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.SAMPLED;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.fenchel.function.Custom;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/**
 * The user's own finite sum. A sampled function is one with a component for every seed, of which
 * its value averages the first few.
 */
public final class UserMean extends Oracle {
  private static final int SAMPLES = 256;

  private final Space space;
  private final int count;
  private final boolean sampled;
  private final Custom.Components lambda;
  private final HostArray point = new HostArray();
  private final HostArray slope = new HostArray();
  private final Temporary unusedGradient = new Temporary();
  private double[] single = new double[0];

  private UserMean(Space space, int count, boolean sampled, Custom.Components lambda) {
    super(
        sampled ? "your sampled function" : "your finite sum",
        Trait.with(Trait.of(SUBGRADIENT, GRADIENT, Trait.ON_HOST), sampled, APPROXIMATE, SAMPLED));
    this.space = space;
    this.count = count;
    this.sampled = sampled;
    this.lambda = lambda;
  }

  public static Oracle of(Space space, int count, Custom.Components components) {
    return new UserMean(space, count, false, Objects.requireNonNull(components));
  }

  public static Oracle sampled(Space space, Custom.Sampler sampler) {
    Objects.requireNonNull(sampler);
    return new UserMean(
        space,
        Integer.MAX_VALUE,
        true,
        (seed, x, gradient) -> sampler.evaluate(new SplittableRandom(seed), x, gradient));
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(space);
  }

  @Override
  public double value(Tensor x) {
    return gradient(x, unusedGradient.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double[] at = point.read(x);
    double[] sum = slope.blank(out);
    if (single.length != at.length) {
      single = new double[at.length];
    }
    int used = sampled ? SAMPLES : count;
    double value = 0;
    // The components are on the host, so they are added there and cross to a device once.
    for (int i = 0; i < used; i++) {
      Arrays.fill(single, 0);
      value += lambda.evaluate(i, at, single);
      for (int j = 0; j < sum.length; j++) {
        sum[j] += single[j];
      }
    }
    slope.commit(out);
    out.scale(1.0 / used, out);
    return value / used;
  }

  @Override
  public int components() {
    return count;
  }

  @Override
  public double component(int index, Tensor x, Tensor out) {
    double value = lambda.evaluate(index, point.read(x), slope.blank(out));
    slope.commit(out);
    return value;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new UserMean(space, count, sampled, lambda);
  }
}
