package org.fenchel.glm.internal.workingset;

import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/**
 * The model for a working set whose Hessian would be too large or too slow to form. A coordinate
 * step reads its column, and a Newton step is a run of preconditioned conjugate gradients.
 */
final class ColumnQuadratic extends QuadraticModel {
  private static final int MOST_PRODUCTS = 250;

  /** Beyond this accuracy, a face whose signs may be wrong is not worth solving. */
  private static final double ROUGH = 0.03;

  private final CentredColumns columns;
  private final double[] base;

  /** {@code WXd} for the move {@code d} so far. */
  private final Dense change;

  private final Dense saved;
  private final Dense image;
  private final int[] chosen;
  private final double[] residual;
  private final double[] direction;
  private final double[] product;
  private long entries;
  private double sum;
  private double savedSum;

  ColumnQuadratic(ColumnProducts design, FeatureWorkingSet set, HessianWeights curvature) {
    super(design, set, curvature);
    columns = design.columns;
    change = design.vector();
    saved = design.vector();
    image = design.vector();
    base = new double[columns.count];
    chosen = new int[columns.count];
    residual = new double[columns.count];
    direction = new double[columns.count];
    product = new double[columns.count];
  }

  @Override
  void load(double[] gradient) {
    System.arraycopy(gradient, 0, base, 0, set.size);
    change.fill(0);
    sum = 0;
    entries = 0;
    for (int k = 0; k < set.size; k++) {
      int j = set.members[k];
      entries += columns.entries(j);
      double mean = curvature.means[k];
      double square = curvature.constant ? 0 : columns.square(j, curvature.weights.doubles());
      diagonal[k] =
          curvature.constant
              ? columns.norm[j] * columns.norm[j]
              : Math.max(1e-14 * square, square - mean * mean * curvature.total);
    }
  }

  @Override
  double slope(int slot) {
    return base[slot]
        + columns.dot(set.members[slot], change.doubles())
        - curvature.means[slot] * sum;
  }

  @Override
  void move(int slot, double step) {
    columns.add(set.members[slot], step, curvature.weights.doubles(), change.doubles());
    sum += step * curvature.means[slot] * curvature.total;
  }

  @Override
  void save() {
    saved.assign(change);
    savedSum = sum;
  }

  @Override
  void restore() {
    change.assign(saved);
    sum = savedSum;
  }

  @Override
  long sweepCost() {
    return 4 * entries;
  }

  @Override
  double sweepsPerNewtonStep(int faceSize) {
    return 30;
  }

  @Override
  boolean descend(ActiveFace face, double l2, double accuracy) {
    int m = face.size;
    boolean signed = false;
    for (int a = 0; a < m; a++) {
      chosen[a] = set.members[face.slots[a]];
      face.target[a] = face.point[a];
      residual[a] = -face.gradient[a];
      direction[a] = 0;
      signed |= face.signs[a] != 0;
    }
    double goal = Math.pow(Math.max(accuracy, signed ? ROUGH : 0), 2);
    double first = 0;
    double previous = 1;
    for (int count = 0; count < MOST_PRODUCTS; count++) {
      double squares = 0;
      for (int a = 0; a < m; a++) {
        squares += residual[a] * residual[a] / (diagonal[face.slots[a]] + l2);
      }
      first = count == 0 ? squares : first;
      if (!(squares > goal * first)) {
        break;
      }
      for (int a = 0; a < m; a++) {
        direction[a] =
            residual[a] / (diagonal[face.slots[a]] + l2) + squares / previous * direction[a];
      }
      double step = squares / multiply(face, l2);
      if (!(step > 0 && Double.isFinite(step))) {
        break;
      }
      for (int a = 0; a < m; a++) {
        face.target[a] += step * direction[a];
        residual[a] -= step * product[a];
      }
      previous = squares;
      Deadline.poll(sweepCost());
    }
    return true;
  }

  /** Multiplies the direction by the face's Hessian, and returns the curvature along it. */
  private double multiply(ActiveFace face, double l2) {
    double level = 0;
    for (int a = 0; a < face.size; a++) {
      level += curvature.means[face.slots[a]] * direction[a];
    }
    design.times(chosen, face.size, direction, -level, image);
    image.multiply(image, curvature.weights);
    design.correlate(image, chosen, face.size, product);
    double along = 0;
    for (int a = 0; a < face.size; a++) {
      product[a] += l2 * direction[a];
      along += product[a] * direction[a];
    }
    return along;
  }
}
