package org.fenchel.portfolio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.portfolio.internal.SampleMoments;
import org.fenchel.solver.Options;

/**
 * The mean {@code μ} and the covariance {@code C} of some assets' returns per period. Immutable,
 * and arrays are copied.
 */
public final class Market {
  /** The covariance must fit in one array. */
  private static final int MOST_ASSETS = 46_000;

  /** Beyond this variance, its square overflows. */
  private static final double MOST_VARIANCE = 1e140;

  private final List<String> assets;
  private final SampleMoments sample;

  /** The number of returns that the moments come from, or 0 if they were given. */
  private final int periods;

  private final double shrinkage;

  private Market(List<String> assets, SampleMoments sample, int periods, double shrinkage) {
    this.assets = assets;
    this.sample = sample;
    this.periods = periods;
    this.shrinkage = shrinkage;
    for (int i = 0; i < assets.size(); i++) {
      if (!(entry(i, i) <= MOST_VARIANCE)) {
        throw new IllegalArgumentException(
            "The returns of " + Assets.quoted(assets.get(i)) + " are too large to work with.");
      }
    }
  }

  /** Takes the sample mean and the sample covariance, with the divisor {@code n − 1}. */
  public static Market of(Returns returns) {
    return of(returns, Options.defaults());
  }

  /**
   * Does the same on the back end and the threads that the options name. Their limits are for
   * solves, and play no part.
   *
   * @throws CancellationException if a long computation is cancelled through the options, or its
   *     thread is interrupted
   */
  public static Market of(Returns returns, Options options) {
    int p = returns.assets().size();
    if (returns.periods() < 2) {
      throw new IllegalArgumentException(
          "A covariance needs at least 2 returns, not " + returns.periods() + ".");
    }
    if (p > MOST_ASSETS) {
      throw new IllegalArgumentException(
          "There can be at most " + MOST_ASSETS + " assets, not " + p + ".");
    }
    Deadline deadline =
        new Deadline(
            System.nanoTime(), Optional.empty(), options.cancellation().orElse(() -> false));
    SampleMoments sample =
        deadline
            .attempt(() -> SampleMoments.of(returns.toArray(), p, options))
            .orElseThrow(() -> new CancellationException("The covariance was cancelled."));
    return new Market(returns.assets(), sample, returns.periods(), 0);
  }

  /** Takes a mean, and a symmetric and positive semidefinite covariance. */
  public static Market of(List<String> assets, double[] mean, double[][] covariance) {
    if (Assets.checked(assets).size() != mean.length) {
      throw new IllegalArgumentException(
          "There are " + assets.size() + " assets, but " + mean.length + " means.");
    }
    return new Market(List.copyOf(assets), SampleMoments.given(mean, covariance), 0, 0);
  }

  /**
   * Replaces the covariance {@code S} of {@code p} assets with {@code (1 − δ)·S + δ·(tr S/p)·I},
   * for an intensity {@code δ} from 0 to 1. It takes the place of any earlier shrinkage.
   */
  public Market shrunk(double intensity) {
    if (!(intensity >= 0 && intensity <= 1)) {
      throw new IllegalArgumentException(
          "The shrinkage must be from 0 to 1, not " + Arguments.show(intensity) + ".");
    }
    return new Market(assets, sample, periods, intensity);
  }

  /**
   * Shrinks with the intensity of Ledoit and Wolf, "A well-conditioned estimator for
   * large-dimensional covariance matrices" (2004).
   *
   * @throws IllegalStateException if the market was not made from returns
   */
  public Market shrunkByLedoitWolf() {
    if (periods == 0) {
      throw new IllegalStateException(
          "Ledoit and Wolf's intensity needs the returns. Give an intensity to shrunk instead.");
    }
    return shrunk(sample.ledoitWolf());
  }

  /** Returns the intensity of shrinkage, which is 0 without any. */
  public double shrinkage() {
    return shrinkage;
  }

  /** Returns the assets' names, in order. */
  public List<String> assets() {
    return assets;
  }

  /** Returns {@code μ}. */
  public double[] mean() {
    return sample.mean().clone();
  }

  /** Returns {@code C}, after shrinkage. */
  public double[][] covariance() {
    int p = assets.size();
    double[] entries = entries();
    double[][] rows = new double[p][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(entries, i * p, (i + 1) * p));
    return rows;
  }

  /** Returns {@code C} row by row, in an array that must not be written. */
  double[] entries() {
    if (shrinkage == 0) {
      return sample.covariance();
    }
    int p = assets.size();
    double[] entries = new double[p * p];
    Arrays.setAll(entries, k -> (1 - shrinkage) * sample.covariance()[k]);
    double level = 0;
    for (int i = 0; i < p; i++) {
      level += entry(i, i) / p;
    }
    for (int i = 0; i < p; i++) {
      entries[i * p + i] += shrinkage * level;
    }
    return entries;
  }

  private double entry(int i, int j) {
    return sample.covariance()[i * assets.size() + j];
  }

  /** Returns sentences on whatever makes the sample covariance singular. */
  List<String> flaws() {
    List<String> constant = new ArrayList<>();
    List<String> twins = new ArrayList<>();
    for (int i = 0; i < assets.size(); i++) {
      if (entry(i, i) <= 1e-20 * sample.mean()[i] * sample.mean()[i]) {
        constant.add(Assets.quoted(assets.get(i)));
        continue;
      }
      for (int j = 0; j < i; j++) {
        if (entry(i, i) + entry(j, j) - 2 * entry(i, j) <= 1e-13 * entry(i, i)) {
          twins.add(Assets.quoted(assets.get(i)) + " with " + Assets.quoted(assets.get(j)));
          break;
        }
      }
    }
    List<String> flaws = new ArrayList<>();
    if (!constant.isEmpty()) {
      flaws.add(
          "No risk shows in "
              + Assets.list(constant)
              + ", whose return never changes. The least variance favours such an asset.");
    }
    if (!twins.isEmpty()) {
      flaws.add(
          "Some assets move exactly together, so the variance does not tell them apart: "
              + Assets.list(twins)
              + ".");
    }
    if (shrinkage == 0 && periods > 0 && periods <= assets.size()) {
      flaws.add(
          "The covariance of "
              + assets.size()
              + " assets from "
              + periods
              + " returns is singular, so it understates the risk, and may show none."
              + " Shrinkage mends that.");
    }
    return flaws;
  }

  @Override
  public String toString() {
    return "market of " + assets.size() + " assets";
  }
}
