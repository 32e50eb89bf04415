package org.fenchel.svm;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Gram;
import org.fenchel.svm.internal.Ranges;

/**
 * Recomputes decision values in {@code f64} from the caller's own data.
 *
 * <p>The solver's values are sums of {@code f32} kernel values, and a bound that allowed for the
 * worst of their rounding would be useless. The dual objective needs the values of the support
 * vectors alone, and the primal one also those inside the margin, so only these are recomputed.
 */
final class Certifier implements AutoCloseable {
  /** Points that clear the margin by less than this are recomputed too. */
  private static final double NEAR = 0.02;

  /** The rest are trusted if that is this many times the largest error found. */
  private static final double SAFETY = 32;

  private final Samples samples;
  private final Batch batch;
  private final double entryError;
  private final Workspace workspace;

  Certifier(Samples samples, FeatureSpace space, Workspace workspace) {
    this.samples = samples;
    this.batch = new Batch(space, Precision.F64, null, workspace);
    this.entryError = space.entryError();
    this.workspace = workspace;
  }

  /** Returns how far {@code f64} rounding can move {@code ½βᵀKβ}, given {@code Σ|βᵢ|}. */
  double allowance(double mass) {
    return mass == 0 ? 0 : entryError * mass * mass;
  }

  /** Corrects the point's scores wherever they bear on the objectives. */
  void correct(DualPoint point, ClassPair pair, double bias) {
    int[] support = variables(point, bias, Double.NEGATIVE_INFINITY);
    if (support.length == 0) {
      Arrays.fill(point.scores, 0);
      return;
    }
    int[] near = variables(point, bias, NEAR);
    double error = recompute(point, pair, near);
    if (!(error * SAFETY < NEAR) && near.length < point.size()) {
      recompute(point, pair, Ranges.of(0, point.size()));
    }
  }

  /** Returns the support vectors, and the variables that do not clear the margin by this much. */
  private static int[] variables(DualPoint point, double bias, double clearance) {
    int[] found = new int[point.size()];
    int count = 0;
    for (int i = 0; i < point.size(); i++) {
      if (point.beta[i] != 0 || point.clearance(i, bias) < clearance) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /**
   * Recomputes the scores of variables that include all support vectors, and returns the largest
   * change.
   */
  private double recompute(DualPoint point, ClassPair pair, int[] variables) {
    int[] rows = new int[variables.length];
    int[] support = new int[variables.length];
    double[] coefficients = new double[variables.length];
    int supportCount = 0;
    for (int k = 0; k < variables.length; k++) {
      rows[k] = pair.classes().rows()[pair.point(variables[k])];
      if (point.beta[variables[k]] != 0) {
        support[supportCount] = k;
        coefficients[supportCount++] = point.beta[variables[k]];
      }
    }
    double[] exact = new double[variables.length];
    try (Workspace scope = workspace.scope()) {
      Gram gram = batch.load(samples, rows);
      Dense sums = scope.zeros(Shape.of(1, rows.length), Precision.F64);
      gram.multiply(scope.place(support).slice(0, supportCount), coefficients, sums);
      sums.read(exact);
    }
    double error = 0;
    for (int k = 0; k < variables.length; k++) {
      error = Math.max(error, Math.abs(exact[k] - point.scores[variables[k]]));
      point.scores[variables[k]] = exact[k];
    }
    return error;
  }

  @Override
  public void close() {
    batch.close();
  }
}
