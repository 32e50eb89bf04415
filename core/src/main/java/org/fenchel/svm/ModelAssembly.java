package org.fenchel.svm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.svm.internal.Classes;
import org.fenchel.svm.internal.RowCursor;
import org.jspecify.annotations.Nullable;

/** Collects the solutions of all pairs of classes into a model. */
final class ModelAssembly {
  private final Classes classes;

  /** For each point, its coefficient against each other class, or null if they are all zero. */
  private final double[] @Nullable [] coefficients;

  private final double[] rho;
  private int pairs;

  ModelAssembly(Classes classes) {
    this.classes = classes;
    coefficients = new double[classes.rows().length][];
    rho = new double[SvmModel.pairs(classes.count())];
  }

  /** Adds the next pair in LIBSVM's order. */
  void add(ClassPair pair, double[] beta, double bias) {
    for (int variable = 0; variable < beta.length; variable++) {
      if (beta[variable] != 0) {
        int point = pair.point(variable);
        double[] own = coefficients[point];
        if (own == null) {
          own = new double[classes.count() - 1];
          coefficients[point] = own;
        }
        own[variable < pair.positives() ? pair.negative() - 1 : pair.positive()] = beta[variable];
      }
    }
    rho[pairs++] = 0 - bias;
  }

  SvmModel finish(SvmKernel kernel, Samples samples) {
    int[] counts = new int[classes.count()];
    int[] rows = new int[coefficients.length];
    List<double[]> kept = new ArrayList<>();
    for (int c = 0; c < counts.length; c++) {
      for (int point = classes.start(c); point < classes.start(c) + classes.size(c); point++) {
        double[] own = coefficients[point];
        if (own != null) {
          rows[kept.size()] = classes.rows()[point];
          kept.add(own);
          counts[c]++;
        }
      }
    }
    SparseMatrix supportVectors = RowCursor.select(samples, Arrays.copyOf(rows, kept.size()));
    return SvmModel.classifier(
        kernel, classes.labels(), counts, supportVectors, kept.toArray(new double[0][]), rho);
  }
}
