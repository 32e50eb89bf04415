package org.fenchel.regression.internal;

import org.fenchel.regression.Penalty;

/**
 * The values of α to fit: given, or evenly spaced on a logarithmic scale from the largest down.
 *
 * @param given the values, or none
 * @param ratio the last over the first, or 0 for the default
 * @param last the last value, or NaN to go by the ratio
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AlphaGrid(double[] given, int count, double ratio, double last) {
  public static AlphaGrid of(double... alphas) {
    return new AlphaGrid(alphas, alphas.length, 0, Double.NaN);
  }

  /** Returns the one α to take when none is given. */
  public static AlphaGrid fallback(Penalty penalty) {
    return new AlphaGrid(new double[0], 1, penalty.l1Ratio() > 0 ? 1e-2 : 1e-4, Double.NaN);
  }

  /** Returns the last α, or 0 if it depends on the data. */
  double lastGiven() {
    return given.length > 0 ? given[given.length - 1] : Double.isNaN(last) ? 0 : last;
  }

  double[] values(RegressionTask task, RegressionTraining training) {
    if (given.length > 0) {
      return given;
    }
    double top = training.largestAlpha();
    // With nothing to explain, any penalty gives the flat fit.
    top = top > 0 ? top : 1;
    double usual =
        task.penalty().l1Ratio() == 0 ? 1e-6 : task.x().count() > task.x().features() ? 1e-3 : 1e-2;
    double bottom = Double.isNaN(last) ? top * (ratio > 0 ? ratio : usual) : last;
    double[] alphas = new double[bottom < top ? count : 1];
    for (int k = 0; k < alphas.length - 1; k++) {
      alphas[k] = top * StrictMath.pow(bottom / top, k / (count - 1.0));
    }
    alphas[alphas.length - 1] = bottom;
    return alphas;
  }
}
