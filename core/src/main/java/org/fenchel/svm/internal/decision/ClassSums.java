package org.fenchel.svm.internal.decision;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;

/**
 * Decisions from the sums of every class against every other, which the back end forms without
 * keeping the kernel values. That suits a few classes.
 */
public final class ClassSums extends PointDecisions {
  private final double[][] sums;
  private int points;
  private int point;

  public ClassSums(DecisionFunctions functions) {
    super(functions);
    sums = new double[functions.classes()][0];
  }

  /**
   * Decides a batch, given the matrix with the support vectors as rows and the batch as columns.
   */
  public void decide(Gram gram, Indices vectors, int count, Workspace workspace, Sink sink) {
    points = count;
    Shape shape = Shape.of(functions.classes() - 1, count);
    try (Workspace scope = workspace.scope()) {
      Dense out = scope.zeros(shape, Precision.F64);
      for (int c = 0; c < sums.length; c++) {
        out.fill(0);
        if (functions.count(c) > 0) {
          int start = functions.start(c);
          gram.multiply(
              vectors.slice(start, start + functions.count(c)), functions.coefficients(c), out);
        }
        sums[c] = sums[c].length < shape.size() ? new double[shape.size()] : sums[c];
        out.read(sums[c]);
      }
    }
    for (point = 0; point < count; point++) {
      sink.accept(point, this);
    }
  }

  @Override
  double sum(int ofClass, int other) {
    return sums[ofClass][other * points + point];
  }
}
