package org.fenchel.glm.internal.coordinate;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.linalg.internal.CgState;

/**
 * The model for columns whose Hessian would be too large or too slow to form. A coordinate step
 * reads its column, and a Newton step is a run of preconditioned conjugate gradients.
 */
public final class ColumnQuadratic extends QuadraticModel {
  private static final int MOST_PRODUCTS = 250;

  /** Beyond this accuracy, a face whose signs may be wrong is not worth solving. */
  private static final double ROUGH = 0.03;

  private final ColumnProducts design;
  private final HessianWeights curvature;
  private final CentredColumns columns;
  private final double[] base;

  /** {@code WXd} for the move {@code d} so far. */
  private final Dense change;

  private final Dense saved;
  private final Dense image;
  private final int[] chosen;

  /** The residual, direction, product, solution and diagonal of conjugate gradients. */
  private final Dense[] vectors = new Dense[5];

  private int[] members = {};
  private long entries;
  private double sum;
  private double savedSum;

  public ColumnQuadratic(ColumnProducts design, HessianWeights curvature) {
    super(curvature.means.length);
    this.design = design;
    this.curvature = curvature;
    columns = design.columns;
    change = design.vector();
    saved = design.vector();
    image = design.vector();
    base = new double[diagonal.length];
    chosen = new int[diagonal.length];
    Arrays.setAll(vectors, k -> design.host.zeros(diagonal.length));
  }

  /** Returns {@code WXd}, for the move {@code d} since the model was loaded. */
  public Dense weightedMove() {
    return change;
  }

  /** Starts at a point with this gradient, by slot, and the current curvature. */
  public void load(int[] columnOfSlot, double[] gradient, int slots) {
    members = columnOfSlot;
    size = slots;
    System.arraycopy(gradient, 0, base, 0, size);
    change.fill(0);
    sum = 0;
    entries = 0;
    for (int k = 0; k < size; k++) {
      int j = members[k];
      entries += columns.entries(j);
      double mean = curvature.means[k];
      double square = curvature.constant ? 0 : columns.square(j, curvature.weights.doubles());
      diagonal[k] =
          curvature.constant
              ? columns.norm[j] * columns.norm[j]
              : Math.max(1e-14 * square, square - mean * mean * curvature.total());
    }
  }

  @Override
  public double slope(int slot) {
    return base[slot] + columns.dot(members[slot], change.doubles()) - curvature.means[slot] * sum;
  }

  @Override
  public void move(int slot, double step) {
    columns.add(members[slot], step, curvature.weights.doubles(), change.doubles());
    sum += step * curvature.means[slot] * curvature.total();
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
  public long sweepCost() {
    return 4 * entries;
  }

  @Override
  double sweepsPerNewtonStep(int faceSize) {
    return 30;
  }

  @Override
  boolean descend(ActiveFace face, double l2, double accuracy, LongPredicate budget) {
    int m = face.size;
    Dense r = vectors[0].slice(0, m);
    Dense p = vectors[1].slice(0, m);
    Dense product = vectors[2].slice(0, m);
    Dense step = vectors[3].slice(0, m);
    Dense jacobi = vectors[4].slice(0, m);
    boolean signed = false;
    for (int a = 0; a < m; a++) {
      chosen[a] = members[face.slots[a]];
      r.set(a, -face.gradient[a]);
      jacobi.set(a, diagonal[face.slots[a]] + l2);
      signed |= face.signs[a] != 0;
    }
    double share = Math.max(accuracy, signed ? ROUGH : 0);
    CgState cg = new CgState(r, p, product);
    step.fill(0);
    product.divide(r, jacobi);
    cg.start(product);
    for (int k = 0; k < MOST_PRODUCTS && cg.isAbove(share) && budget.test(sweepCost()); k++) {
      multiply(face, l2, p, product);
      if (!cg.advance(step)) {
        break;
      }
      product.divide(r, jacobi);
      cg.nextDirection(product);
    }
    for (int a = 0; a < m; a++) {
      face.target[a] = face.point[a] + step.get(a);
    }
    return true;
  }

  /** Multiplies a direction by the face's Hessian. */
  private void multiply(ActiveFace face, double l2, Dense direction, Dense product) {
    double level = 0;
    for (int a = 0; a < face.size; a++) {
      level += curvature.means[face.slots[a]] * direction.get(a);
    }
    design.times(chosen, face.size, direction.doubles(), -level, image);
    image.multiply(image, curvature.weights);
    design.correlate(image, chosen, face.size, product.doubles());
    product.combine(1, product, l2, direction);
  }
}
