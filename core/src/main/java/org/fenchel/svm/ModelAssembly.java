package org.fenchel.svm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.Classes;
import org.fenchel.svm.internal.dual.ClassPair;
import org.jspecify.annotations.Nullable;

/** Collects the decision functions into a model. */
final class ModelAssembly {
  private final SvmType type;
  private final Classes classes;

  /** For each point, its coefficient against each other class, or null if they are all zero. */
  private final double[] @Nullable [] coefficients;

  private final double[] rho;
  private int functions;

  ModelAssembly(Formulation formulation) {
    type = formulation.type();
    classes = formulation.classes();
    coefficients = new double[classes.rows().length][];
    rho = new double[formulation.functions().size()];
  }

  /** Adds the next function in LIBSVM's order. */
  void add(ClassPair pair, DecisionFitter.Fit fit) {
    for (int slot = 0; slot < pair.size(); slot++) {
      if (fit.coefficient(slot) != 0) {
        int point = pair.point(slot);
        double[] own = coefficients[point];
        if (own == null) {
          own = new double[Math.max(1, classes.count() - 1)];
          coefficients[point] = own;
        }
        int other = slot < pair.positives() ? Math.max(0, pair.negative() - 1) : pair.positive();
        own[other] = fit.coefficient(slot);
      }
    }
    rho[functions++] = 0 - fit.bias();
  }

  SvmModel finish(SvmKernel kernel, KernelSource source) {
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
    int[] supportRows = Arrays.copyOf(rows, kept.size());
    return SvmModel.of(
            type,
            kernel,
            type.isClassifier() ? classes.labels() : new int[0],
            type.isClassifier() ? counts : new int[0],
            source.supportVectors(supportRows),
            kept.toArray(new double[0][]),
            rho)
        .withSupportRows(supportRows);
  }
}
