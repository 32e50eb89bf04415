package org.fenchel.glm.internal.dual;

import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.kernel.internal.Dense;

/**
 * A piecewise linear loss as {@link PiecewiseLinearIpm} sees it. Each point pays its cost times the
 * excess of the highest of some affine pieces over its base piece. Piece {@code p} is {@code offset
 * + slope·z}, where {@code z} is the point's product with the weight vector {@code vector(p)}.
 */
public interface AffinePieces {
  int count();

  int vectors();

  int vector(int piece);

  int base(int point);

  double cost(int point);

  double offset(int point, int piece);

  double slope(int point, int piece);

  /** Removes what rounding has left of infeasibility in {@code β}, and returns its {@code dual}. */
  double dual(double[] beta);

  /** The distance from an interval: 0, and a piece for each finite end. */
  final class OfIntervals implements AffinePieces {
    private final GlmProblem problem;
    private final IntervalLoss loss;
    private final double[] y;
    private final double[] cost;

    public OfIntervals(GlmProblem problem) {
      this.problem = problem;
      loss = (IntervalLoss) problem.loss.datafit;
      y = problem.loss.y.doubles();
      cost = problem.loss.costs().doubles();
    }

    @Override
    public int count() {
      return loss.isClassification() ? 2 : 3;
    }

    @Override
    public int vectors() {
      return 1;
    }

    @Override
    public int vector(int piece) {
      return 0;
    }

    @Override
    public int base(int point) {
      return 0;
    }

    @Override
    public double cost(int point) {
      return cost[point];
    }

    @Override
    public double offset(int point, int piece) {
      return piece == 0
          ? 0
          : slope(point, piece) < 0 ? loss.lowestFree(y[point]) : -loss.highestFree(y[point]);
    }

    @Override
    public double slope(int point, int piece) {
      return piece == 0
          ? 0
          : piece == 1 && loss.lowestFree(y[point]) > Double.NEGATIVE_INFINITY ? -1 : 1;
    }

    @Override
    public double dual(double[] beta) {
      Dense multipliers = problem.site.wrap(beta);
      problem.loss.project(-1, multipliers);
      return problem.loss.dual(-1, multipliers);
    }
  }

  /** The loss of Crammer and Singer: a piece for each class, of which a point's own is the base. */
  final class OfClasses implements AffinePieces {
    private final int[] classOf;
    private final int classes;
    private final double[] cost;

    OfClasses(int[] classOf, int classes, double[] cost) {
      this.classOf = classOf;
      this.classes = classes;
      this.cost = cost;
    }

    @Override
    public int count() {
      return classes;
    }

    @Override
    public int vectors() {
      return classes;
    }

    @Override
    public int vector(int piece) {
      return piece;
    }

    @Override
    public int base(int point) {
      return classOf[point];
    }

    @Override
    public double cost(int point) {
      return cost[point];
    }

    @Override
    public double offset(int point, int piece) {
      return piece == classOf[point] ? 0 : 1;
    }

    @Override
    public double slope(int point, int piece) {
      return 1;
    }

    @Override
    public double dual(double[] beta) {
      for (int i = 0; i < cost.length; i++) {
        CrammerSinger.balance(beta, i * classes, classes, classOf[i], cost[i]);
      }
      return CrammerSinger.dual(beta, classOf, classes);
    }
  }
}
