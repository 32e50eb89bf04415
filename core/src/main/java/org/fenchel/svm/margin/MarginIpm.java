package org.fenchel.svm.margin;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.jspecify.annotations.Nullable;

/**
 * Mehrotra's predictor-corrector method (1992), at the price of one Gram matrix a step (Ferris and
 * Munson, 2002).
 *
 * <p>The soft margin is {@code min ½‖w‖² + C·Σξ} with {@code Zw + yb + ξ − s = 1} and {@code s, ξ ≥
 * 0}, whose multipliers are {@code α} and {@code ν = C − α}. The hard margin is solved as the
 * nearest points of the two convex hulls, which exist whether or not the hulls meet: there is no
 * {@code ξ}, the right side is 0, and each class has its own {@code b} and {@code Σα = 1}.
 */
final class MarginIpm implements MarginSolver {
  static final String NAME = "interior-point";

  private static final double TO_BOUNDARY = 0.99;
  private static final int MOST_STEPS = 300;

  private final MarginOperator margins;
  private final boolean hard;
  private final Dense[] e;
  private final NewtonStep direction;
  private final List<Pair> pairs = new ArrayList<>();
  private final Dense w;
  private final Dense alpha;
  private final double[] b;
  private final double[] h;
  private final Dense d;
  private final Dense g;
  private final Dense misfit;
  private final Dense r;
  private final Dense work;
  private final @Nullable HullIntersection common;
  private Dense proposal;
  private int steps;
  private boolean spent;

  /** A slack and its multiplier, which moves by {@code sign·Δα}. Their product goes to 0. */
  private final class Pair {
    final double sign;
    final Dense slack = margins.perPoint();
    final Dense multiplier = margins.perPoint();
    final Dense slackMove = margins.perPoint();

    /** The change that the step should make in the product. */
    final Dense wanted = margins.perPoint();

    Pair(double sign) {
      this.sign = sign;
      slack.fill(1);
    }

    double productAfter(double t) {
      return slack.dot(multiplier)
          + t * (slackMove.dot(multiplier) + sign * slack.dot(direction.alpha))
          + t * t * sign * slackMove.dot(direction.alpha);
    }
  }

  MarginIpm(MarginOperator margins) {
    SignedDesign design = margins.design;
    this.margins = margins;
    this.hard = design.isHard();
    this.e = hard ? new Dense[] {margins.perPoint(), margins.perPoint()} : new Dense[] {margins.y};
    this.direction = new NewtonStep(margins, e);
    this.w = margins.perFeature();
    this.b = new double[e.length];
    this.h = new double[e.length];
    this.d = margins.perPoint();
    this.g = margins.perFeature();
    this.misfit = margins.perPoint();
    this.r = margins.perPoint();
    this.work = margins.perPoint();
    pairs.add(new Pair(1));
    this.alpha = pairs.get(0).multiplier;
    this.proposal = alpha;
    this.common = hard ? new HullIntersection(margins, direction) : null;
    if (hard) {
      margins.positive(e[0]).fill(1);
      margins.negative(e[1]).fill(1);
      alpha.combine(1 / e[0].sum(), e[0], 1 / e[1].sum(), e[1]);
    } else {
      pairs.add(new Pair(-1));
      alpha.fill(design.cost / 2);
      pairs.get(1).multiplier.fill(design.cost / 2);
    }
  }

  @Override
  public void step() {
    spent = spent || ++steps > MOST_STEPS || !linearise();
    if (spent) {
      return;
    }
    // The predictor aims at products of 0.
    for (Pair pair : pairs) {
      pair.wanted.multiply(pair.slack, pair.multiplier);
      pair.wanted.scale(-1, pair.wanted);
    }
    double predicted = Math.min(1, aim(0));
    // The corrector aims at σμ, and allows for the predictor's second-order term.
    double now = products(0);
    double target = Math.pow(products(predicted) / now, 3) * now / pairs.size() / alpha.length();
    for (Pair pair : pairs) {
      work.multiply(pair.slackMove, direction.alpha);
      pair.wanted.combine(1, pair.wanted, -pair.sign * predicted, work);
      Elementwise.affine(1, pair.wanted, target, pair.wanted);
    }
    double t = Math.min(1, TO_BOUNDARY * aim(2));
    spent = !(t > 1e-12 && Double.isFinite(products(t)));
    if (!spent) {
      move(t);
      proposal = common != null ? common.from(alpha) : alpha;
    }
  }

  /** Finds the residuals, and factorises for {@code D = s/α + ξ/ν}. */
  private boolean linearise() {
    margins.combination(alpha, g);
    g.combine(1, g, -1, w);
    margins.of(w, misfit);
    Elementwise.affine(-1, misfit, hard ? 0 : 1, misfit);
    for (int k = 0; k < e.length; k++) {
      misfit.combine(1, misfit, -b[k], e[k]);
      h[k] = (hard ? 1 : 0) - e[k].dot(alpha);
    }
    d.fill(0);
    for (Pair pair : pairs) {
      misfit.combine(1, misfit, pair.sign, pair.slack);
      work.divide(pair.slack, pair.multiplier);
      d.combine(1, d, 1, work);
    }
    return direction.factorise(d);
  }

  /** Finds the direction, and returns the step at which a slack or multiplier would reach 0. */
  private double aim(int refinements) {
    r.assign(misfit);
    for (Pair pair : pairs) {
      work.divide(pair.wanted, pair.multiplier);
      r.combine(1, r, pair.sign, work);
    }
    direction.solve(d, g, r, h, refinements);
    double fastest = 0;
    for (Pair pair : pairs) {
      work.multiply(pair.slack, direction.alpha);
      work.combine(1, pair.wanted, -pair.sign, work);
      pair.slackMove.divide(work, pair.multiplier);
      fastest = Math.max(fastest, fall(1, pair.slackMove, pair.slack));
      fastest = Math.max(fastest, fall(pair.sign, direction.alpha, pair.multiplier));
    }
    return 1 / fastest;
  }

  /** Returns {@code max(−sign·move/x)}. */
  private double fall(double sign, Dense move, Dense x) {
    work.divide(move, x);
    work.scale(-sign, work);
    return Elementwise.max(work);
  }

  private double products(double t) {
    double sum = 0;
    for (Pair pair : pairs) {
      sum += pair.productAfter(t);
    }
    return Math.max(0, sum);
  }

  private void move(double t) {
    w.combine(1, w, t, direction.w);
    for (int k = 0; k < b.length; k++) {
      b[k] += t * direction.b[k];
    }
    for (Pair pair : pairs) {
      pair.slack.combine(1, pair.slack, t, pair.slackMove);
      pair.multiplier.combine(1, pair.multiplier, t * pair.sign, direction.alpha);
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Tensor multipliers() {
    return proposal;
  }

  @Override
  public Tensor weights() {
    return w;
  }

  @Override
  public boolean takesNewtonSteps() {
    return true;
  }

  @Override
  public boolean isSpent() {
    return spent;
  }
}
