package org.fenchel.svm.margin;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;

/**
 * The best bias for given margins {@code u = Zw}, and the points that then bear the loss. It is a
 * selection, so it runs on the host.
 */
final class OptimalBias {
  private final SignedDesign design;
  private final double[] u;
  private final double[] kinks;
  private double b;
  private double loss;

  OptimalBias(SignedDesign design) {
    this.design = design;
    this.u = new double[design.rows];
    this.kinks = new double[design.rows];
  }

  /**
   * Minimises over {@code b} the sum of the hinges, or for a hard margin {@code −2·min(u + yb)}.
   */
  void fit(Dense margins) {
    margins.read(u);
    int p = design.positives;
    if (design.isHard()) {
      double above = u[least(u, 0, p)];
      double below = u[least(u, p, u.length)];
      b = (below - above) / 2;
      loss = -(above + below);
      return;
    }
    // The sum has the slope −p far left, and gains 1 at each point's kink.
    for (int i = 0; i < u.length; i++) {
      kinks[i] = kink(i);
    }
    select(p - 1);
    b = (kinks[p - 1] + kinks[least(kinks, p, u.length)]) / 2;
    loss = 0;
    for (int i = 0; i < u.length; i++) {
      loss += Math.max(0, design.sign(i) * (kink(i) - b));
    }
  }

  double b() {
    return b;
  }

  double loss() {
    return loss;
  }

  /** Sets the {@code α} with {@code y·α = 0} for which {@code −α} is a subgradient of the loss. */
  void shares(double[] alpha) {
    int p = design.positives;
    if (design.isHard()) {
      Arrays.fill(alpha, 0);
      alpha[least(u, 0, p)] = 1;
      alpha[least(u, p, u.length)] = 1;
      return;
    }
    // Exactly p kinks count as passed, of which those at b share what the others leave.
    int passed = 0;
    int tied = 0;
    for (int i = 0; i < u.length; i++) {
      passed += kink(i) < b ? 1 : 0;
      tied += kink(i) == b ? 1 : 0;
    }
    for (int i = 0; i < u.length; i++) {
      double past = kink(i) < b ? 1 : kink(i) == b ? (double) (p - passed) / tied : 0;
      alpha[i] = i < p ? 1 - past : past;
    }
  }

  private double kink(int i) {
    return design.sign(i) * (1 - u[i]);
  }

  private static int least(double[] values, int from, int to) {
    int least = from;
    for (int i = from + 1; i < to; i++) {
      least = values[i] < values[least] ? i : least;
    }
    return least;
  }

  /** Puts the kink of a rank in its place, with none greater before it (Hoare, 1961). */
  private void select(int rank) {
    int from = 0;
    int to = kinks.length - 1;
    while (from < to) {
      double pivot = kinks[(from + to) >>> 1];
      int i = from;
      int j = to;
      while (i <= j) {
        while (kinks[i] < pivot) {
          i++;
        }
        while (kinks[j] > pivot) {
          j--;
        }
        if (i <= j) {
          double moved = kinks[i];
          kinks[i++] = kinks[j];
          kinks[j--] = moved;
        }
      }
      from = j < rank ? i : from;
      to = rank < i ? j : to;
    }
  }
}
