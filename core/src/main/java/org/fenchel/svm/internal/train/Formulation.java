package org.fenchel.svm.internal.train;

import java.util.List;
import java.util.Map;
import org.fenchel.data.internal.Classes;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.PairBlock;
import org.fenchel.svm.internal.dual.SvmDual;

/** One type of machine on one data set, as the dual problem of each of its decision functions. */
public final class Formulation {
  private static final int MAX_CLASSES = 10_000;

  private final SvmType type;

  /** {@code ν}, or for ε-SVR, {@code ε}. */
  private final double parameter;

  private final Classes classes;
  private final List<PairBlock> blocks;
  private final double[] labels;
  private final double[] weights;

  public Formulation(
      SvmType type, double parameter, double[] labels, Map<Integer, Double> classWeights) {
    this.type = type;
    this.parameter = parameter;
    this.labels = labels;
    classes = new Classes(type.isClassifier() ? labels : new double[labels.length]);
    if (classes.count() > MAX_CLASSES) {
      throw new IllegalArgumentException(
          "The labels name " + classes.count() + " classes, and the limit is " + MAX_CLASSES + ".");
    }
    blocks = type.isClassifier() ? PairBlock.all(classes) : List.of(PairBlock.whole(classes));
    weights = new double[classes.count()];
    for (int c = 0; c < weights.length; c++) {
      weights[c] = type == SvmType.C_SVC ? classWeights.getOrDefault(classes.labels()[c], 1.0) : 1;
    }
    for (int row = 0; type.isRegression() && row < labels.length; row++) {
      if (!Double.isFinite(labels[row] * labels[row])) {
        throw new IllegalArgumentException(
            "Point " + (row + 1) + " has a label that is NaN, infinite or too large to square.");
      }
    }
    if (type == SvmType.NU_SVC) {
      checkNu();
    }
  }

  /** Each class of a pair must supply half of the {@code ν·n} margin errors. */
  private void checkNu() {
    int smallest = 0;
    int largest = 0;
    for (int c = 1; c < classes.count(); c++) {
      smallest = classes.size(c) < classes.size(smallest) ? c : smallest;
      largest = classes.size(c) > classes.size(largest) ? c : largest;
    }
    int both = classes.size(smallest) + classes.size(largest);
    if (parameter * both / 2 > classes.size(smallest)) {
      throw new IllegalArgumentException(
          "nu "
              + Arguments.show(parameter)
              + " is infeasible. With classes of "
              + classes.size(smallest)
              + " and "
              + classes.size(largest)
              + " points, it can be at most "
              + Arguments.show(Math.floor(2e6 * classes.size(smallest) / both) / 1e6)
              + ".");
    }
  }

  SvmType type() {
    return type;
  }

  /** Returns the classes, of which a type that is no classifier has one. */
  public Classes classes() {
    return classes;
  }

  public List<PairBlock> blocks() {
    return blocks;
  }

  /** Returns the number of decision functions. */
  public int functions() {
    return type.isClassifier() ? classes.count() * (classes.count() - 1) / 2 : 1;
  }

  /** Returns the place of a pair's function in LIBSVM's order. */
  public int index(ClassPair pair) {
    return type.isClassifier()
        ? DecisionFunctions.pairIndex(classes.count(), pair.positive(), pair.negative())
        : 0;
  }

  /** Returns the number of sums that the dual holds fixed. */
  int groups() {
    return type == SvmType.NU_SVC || type == SvmType.NU_SVR ? 2 : 1;
  }

  double weight(int ofClass) {
    return weights[ofClass];
  }

  /** Returns the half-width of the tube, where that is no unknown. */
  double tube() {
    return type == SvmType.EPSILON_SVR ? parameter : 0;
  }

  double label(int point) {
    return labels[classes.rows()[point]];
  }

  /** Returns the largest bound on any coefficient. */
  public double largestCost(double cost) {
    double largest = 0;
    for (double weight : weights) {
      largest = Math.max(largest, weight);
    }
    return Arguments.finite("C times a class weight", type.hasCost() ? cost * largest : 1);
  }

  /** Returns the objective of a classifier's function that is zero everywhere. */
  double objectiveAtZero(ClassPair pair, double cost) {
    double positives = weights[pair.positive()] * pair.positives();
    double negatives = weights[pair.negative()] * (pair.size() - pair.positives());
    return type == SvmType.C_SVC ? cost * (positives + negatives) : 0;
  }

  /** Returns a feasible start of a function's dual, in which only the chosen slots take part. */
  SvmDual pose(ClassPair pair, boolean[] used, double cost) {
    return pose(pair, used, cost, new SvmDual((type.isRegression() ? 2 : 1) * pair.size()));
  }

  /** The same in the memory of another dual. */
  SvmDual pose(ClassPair pair, boolean[] used, double cost, SvmDual dual) {
    int size = pair.size();
    dual.reset(pair.positives(), type.isRegression() ? size : size - pair.positives(), groups());
    int positives = 0;
    int count = 0;
    for (int slot = 0; slot < size; slot++) {
      int point = pair.point(slot);
      boolean positive = slot < pair.positives();
      double bound = !used[slot] ? 0 : type.hasCost() ? cost : 1;
      if (type.isRegression()) {
        dual.define(slot, point, label(point) - tube(), bound);
        dual.define(size + slot, point, label(point) + tube(), bound);
      } else if (type == SvmType.C_SVC) {
        double weight = weights[positive ? pair.positive() : pair.negative()];
        dual.define(slot, point, positive ? 1 : -1, bound * weight);
      } else {
        dual.define(slot, point, 0, bound);
      }
      positives += used[slot] && positive ? 1 : 0;
      count += used[slot] ? 1 : 0;
    }
    dual.fill(mass(count, Math.min(positives, count - positives), cost));
    return dual;
  }

  /** A fold can have too few of a class for a {@code ν} that suits the whole data. */
  private double mass(int count, int smallerClass, double cost) {
    return switch (type) {
      case C_SVC, EPSILON_SVR -> 0;
      case NU_SVC -> Math.min(parameter * count / 2, smallerClass);
      case ONE_CLASS -> parameter * count;
      case NU_SVR -> cost * parameter * count / 2;
    };
  }
}
