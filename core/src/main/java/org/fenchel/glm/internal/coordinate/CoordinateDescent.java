package org.fenchel.glm.internal.coordinate;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.Shuffler;
import org.fenchel.kernel.internal.Site;

/**
 * Minimises a {@link QuadraticModel} plus the elastic-net penalty by cyclic coordinate descent. It
 * is sequential by nature, and runs on the host whatever the back end.
 *
 * <p>Every few sweeps it tries an {@link Anderson} extrapolation. When the sweeps have cost as much
 * as a Newton step on the non-zero coefficients would, it tries that too. A trial stands only if it
 * lowers the objective.
 */
public final class CoordinateDescent {
  /** After so many, the driver gets to check the gap. */
  private static final int MOST_SWEEPS = 600;

  private static final int MOST_NEWTON_STEPS = 8;

  /** The point, by slot. */
  public final double[] w;

  private final double[] trial;
  private final Anderson anderson;
  private final ActiveFace face;
  private final LongPredicate budget;
  private ElasticNet elasticNet = ElasticNet.NONE;
  private int size;
  private int unpenalised;

  /** The budget is told of the operations as they are done, and says if there is time for more. */
  public CoordinateDescent(int capacity, Site host, LongPredicate budget) {
    this.budget = budget;
    w = new double[capacity];
    trial = new double[capacity];
    anderson = new Anderson(capacity, host);
    face = new ActiveFace(capacity);
  }

  /**
   * Goes on until the violation of the optimality conditions is a share of what it was. So many
   * leading slots have no penalty.
   */
  public void minimise(QuadraticModel model, ElasticNet penalty, int free, double share) {
    elasticNet = penalty;
    size = model.size;
    unpenalised = free;
    if (elasticNet.l1() == 0 && size > 0 && newtonStep(model, share)) {
      return;
    }
    double goal = share * sweep(model);
    anderson.restart(w, size);
    int sinceNewton = 0;
    int newtonSteps = 0;
    for (int sweeps = 1; sweeps < MOST_SWEEPS && newtonSteps < MOST_NEWTON_STEPS; sweeps++) {
      if (!budget.test(model.sweepCost()) || !(sweep(model) > goal)) {
        return;
      }
      sinceNewton++;
      if (anderson.record(w, size)) {
        if (sinceNewton >= model.sweepsPerNewtonStep(support())) {
          newtonStep(model, share);
          newtonSteps++;
          sinceNewton = 0;
        } else if (anderson.extrapolate(model.diagonal, size, trial)) {
          for (int k = unpenalised; k < size; k++) {
            trial[k] = elasticNet.l1() > 0 && trial[k] * w[k] <= 0 ? 0 : trial[k];
          }
          attempt(model);
        }
        anderson.restart(w, size);
      }
    }
  }

  /**
   * Sweeps in random order, without extrapolation, until the violations of a sweep sum to little
   * enough. That suits rough solves on columns that are not centred, and so much alike.
   */
  public void sweepRandomly(
      QuadraticModel model, ElasticNet penalty, Shuffler shuffler, double enough, int maxSweeps) {
    int[] order = face.slots;
    int count = model.size;
    Arrays.setAll(order, k -> k);
    double left = Double.POSITIVE_INFINITY;
    for (int s = 0; s < maxSweeps && left > enough && budget.test(model.sweepCost()); s++) {
      shuffler.shuffle(order, count);
      left = 0;
      for (int position = 0; position < count; position++) {
        int k = order[position];
        double slope = model.slope(k);
        left += Math.abs(penalty.subgradient(w[k], slope));
        update(model, k, slope, penalty);
      }
    }
  }

  /** Minimises along each coordinate in turn, and returns the largest violation that it met. */
  private double sweep(QuadraticModel model) {
    double largest = 0;
    for (int k = 0; k < size; k++) {
      ElasticNet own = k < unpenalised ? ElasticNet.NONE : elasticNet;
      double squaredStep = update(model, k, model.slope(k), own);
      largest = squaredStep > largest ? squaredStep : largest;
    }
    return Math.sqrt(largest);
  }

  /** Minimises along one coordinate, and returns the square of the step in the Hessian's metric. */
  private double update(QuadraticModel model, int k, double slope, ElasticNet penalty) {
    double l1 = penalty.l1();
    double h = model.diagonal[k] + penalty.l2();
    // wₖ = soft(wₖ − gₖ/h, l1/h), as a step, which keeps its digits when it is small
    double g = slope + penalty.l2() * w[k];
    double unshrunk = h * w[k] - g;
    double step = Math.abs(unshrunk) <= l1 ? -w[k] : -(g + Math.copySign(l1, unshrunk)) / h;
    // Where the loss is flat along a weight, the most that it can do is to go to zero.
    double next = h > 0 ? w[k] + step : h == 0 && l1 > 0 ? 0 : w[k];
    if (next == w[k]) {
      return 0;
    }
    model.move(k, next - w[k]);
    w[k] = next;
    return h > 0 ? step * step * h : 0;
  }

  private int support() {
    int count = 0;
    for (int k = 0; k < size; k++) {
      count += w[k] != 0 ? 1 : 0;
    }
    return count;
  }

  private boolean newtonStep(QuadraticModel model, double accuracy) {
    face.size = 0;
    for (int k = 0; k < size; k++) {
      boolean smooth = k < unpenalised || elasticNet.l1() == 0;
      if ((smooth || w[k] != 0) && model.diagonal[k] + elasticNet.l2() > 0) {
        int a = face.size++;
        face.slots[a] = k;
        face.point[a] = w[k];
        face.signs[a] = smooth ? 0 : Math.signum(w[k]);
        face.gradient[a] =
            model.slope(k) + elasticNet.l2() * w[k] + elasticNet.l1() * face.signs[a];
      }
    }
    if (face.size == 0 || !model.descend(face, elasticNet.l2(), accuracy, budget)) {
      return false;
    }
    for (double share = 1; share > 0.01; share /= 3) {
      System.arraycopy(w, 0, trial, 0, size);
      for (int a = 0; a < face.size; a++) {
        double value = face.point[a] + share * (face.target[a] - face.point[a]);
        trial[face.slots[a]] = face.signs[a] * value < 0 ? 0 : value;
      }
      if (attempt(model)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Moves to the trial point if it is better. The change is summed step by step, so it is exact.
   */
  private boolean attempt(QuadraticModel model) {
    model.save();
    double change = 0;
    for (int k = 0; k < size; k++) {
      double step = trial[k] - w[k];
      if (step != 0) {
        change +=
            step * (model.slope(k) + step * model.diagonal[k] / 2)
                + (k < unpenalised ? 0 : elasticNet.change(w[k], trial[k]));
        model.move(k, step);
      }
    }
    if (change < 0) {
      System.arraycopy(trial, 0, w, 0, size);
    } else {
      model.restore();
    }
    return change < 0;
  }
}
