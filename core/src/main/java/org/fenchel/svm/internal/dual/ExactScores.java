package org.fenchel.svm.internal.dual;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;

/**
 * Recomputes decision values in {@code f64} from the caller's own data.
 *
 * <p>The solver's values are sums of {@code f32} kernel values, and a bound that allowed for the
 * worst of their rounding would be useless. The dual objective needs the values of the support
 * vectors alone, and the primal one also those inside the margin, so only these are recomputed.
 */
public record ExactScores(ExactKernel kernel, Workspace workspace) {
  /** Points that clear the margin by less than this are recomputed too. */
  private static final double NEAR = 0.02;

  /** The rest are trusted if that is this many times the largest error found. */
  private static final double SAFETY = 32;

  /** Returns how far {@code f64} rounding can move the two objectives of a whole problem. */
  double allowance(SvmDual point, SvmDual.Values values) {
    return allowance(point, values, kernel.linearRadius());
  }

  /** The same, given the radius of the points if the scores were computed by way of {@code w}. */
  double allowance(SvmDual point, SvmDual.Values values, OptionalDouble linearRadius) {
    double mass = values.mass();
    if (mass == 0) {
      return 0;
    }
    // Each kernel value may be off in the worst way, and by more than that at random.
    double each = kernel.entryError();
    double squares = point.squaredNorm();
    double error =
        each * mass * mass + Rounding.allowance(each / Rounding.EPSILON * squares, kernel.depth());
    double scoreError = each * Math.sqrt(squares);
    if (linearRadius.isPresent()) {
      // All scores come from one w, whose error e moves ½‖w‖² by at most e·(‖w‖ + e).
      double radius = linearRadius.getAsDouble();
      double e = Rounding.allowance(mass * radius, point.size() + kernel.depth());
      error = Math.min(error, 2 * e * (Math.sqrt(Math.abs(point.quadratic())) + e));
      scoreError = each * mass;
    }
    // The primal value feels the scores' errors at the points on the margin, each times its cost.
    scoreError +=
        Rounding.EPSILON
            * Math.max(Math.abs(values.first().bias()), Math.abs(values.last().bias()));
    return error + scoreError * point.costNearMargin(values, scoreError) + point.allowance(values);
  }

  /**
   * Corrects the scores of a whole problem wherever they bear on the objectives.
   *
   * @param supportOnly whether to correct only those that the bound needs
   */
  void correct(Gradients gradients, SvmDual.Values values, boolean supportOnly) {
    int slots = gradients.scores().length;
    if (values.mass() == 0) {
      Arrays.fill(gradients.scores(), 0);
    } else {
      int[] near = near(gradients.active(), slots, values, supportOnly);
      if (!(recompute(gradients, near) * SAFETY < NEAR) && near.length < slots && !supportOnly) {
        recompute(gradients, Ranges.of(0, slots));
      }
    }
    gradients.adoptScores();
  }

  /** Returns the slots of the support vectors, and of the points that could be taken for one. */
  private static int[] near(SvmDual point, int slots, SvmDual.Values values, boolean supportOnly) {
    int[] found = new int[slots];
    int count = 0;
    for (int slot = 0; slot < slots; slot++) {
      for (int i = slot; i < point.size(); i += slots) {
        if (point.beta[i] != 0 || (!supportOnly && point.clearance(i, values) < NEAR)) {
          found[count++] = slot;
          break;
        }
      }
    }
    return Arrays.copyOf(found, count);
  }

  /**
   * Recomputes the scores of slots that include all support vectors. Returns the largest change.
   */
  private double recompute(Gradients gradients, int[] chosen) {
    // With the support vectors first, their part of the matrix is a symmetric block.
    int[] slots = new int[chosen.length];
    double[] coefficients = new double[chosen.length];
    int count = 0;
    int others = slots.length;
    for (int slot : chosen) {
      coefficients[count] = gradients.coefficient(slot);
      slots[coefficients[count] != 0 ? count++ : --others] = slot;
    }
    int[] points = new int[slots.length];
    for (int k = 0; k < slots.length; k++) {
      points[k] = gradients.active().points[slots[k]];
    }
    ExactKernel.Among matrix = kernel.among(points);
    double[] exact = new double[slots.length];
    try (Workspace scope = workspace.scope()) {
      Dense sums = scope.zeros(Shape.of(1, slots.length), Precision.F64);
      if (count > 0) {
        matrix
            .gram()
            .multiplySymmetric(scope.place(matrix.rows()).slice(0, count), coefficients, sums);
      }
      sums.read(exact);
    }
    double[] scores = gradients.scores();
    double error = 0;
    for (int k = 0; k < slots.length; k++) {
      error = Math.max(error, Math.abs(exact[k] - scores[slots[k]]));
      scores[slots[k]] = exact[k];
    }
    return error;
  }
}
