package org.fenchel.claims;

import static org.fenchel.claims.PlantedMachine.exact;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.fenchel.claims.PlantedMachine.Form;
import org.fenchel.claims.PlantedMachine.Loss;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.margin.Hyperplane;
import org.fenchel.svm.margin.MarginMethod;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;

/** Kernel and textbook machines tell the truth about planted optima, whatever the units. */
class SvmClaimsTest {
  private static final double TOLERANCE = 1e-6;
  private static final Options ALONE = Options.defaults().backend(Backend.REFERENCE).threads(1);

  private interface Objective {
    double of(SvmModel model);
  }

  private static void check(
      Audit audit,
      String name,
      String context,
      Svm problem,
      Options options,
      Objective objective,
      double optimum) {
    for (boolean byGap : new boolean[] {false, true}) {
      Options limited = options.maxIterations(60);
      Result<SvmModel> result = problem.solve(byGap ? limited.tolerance(TOLERANCE) : limited);
      audit.check(
          name + (byGap ? " by gap" : " by -e"),
          context,
          result,
          objective.of(result.solution()),
          optimum,
          byGap ? TOLERANCE : LinearClaimsTest.BY_EPSILON);
    }
  }

  @Test
  void theLinearKernelTellsTheTruth() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(16)) {
      for (Loss loss : new Loss[] {Loss.HINGE, Loss.TUBE}) {
        PlantedMachine planted =
            new PlantedMachine(loss, Form.FREE_BIAS, seed, Distortion.of(seed));
        Dataset data = planted.data();
        Svm problem =
            loss == Loss.HINGE ? Svm.classifier(data) : Svm.regressor(data, PlantedMachine.TUBE);
        check(
            audit,
            "linear kernel " + loss,
            "seed " + seed + ", " + planted.distortion,
            problem.kernel(SvmKernel.linear()).cost(planted.cost),
            ALONE,
            model -> planted.objective(weights(model, planted.width()), -model.rho()[0]),
            planted.optimum());
      }
    }
    audit.assertTruthful(0.6);
  }

  private static BigDecimal[][] weights(SvmModel model, int width) {
    BigDecimal[] w = new BigDecimal[width];
    Arrays.fill(w, BigDecimal.ZERO);
    SparseMatrix vectors = model.supportVectors();
    for (int v = 0; v < vectors.rows(); v++) {
      for (int e = vectors.rowStarts()[v]; e < vectors.rowStarts()[v + 1]; e++) {
        int j = vectors.columnIndices()[e] - 1;
        w[j] = w[j].add(exact(model.coefficient(v, 0)).multiply(exact(vectors.values()[e])));
      }
    }
    return new BigDecimal[][] {w};
  }

  /**
   * The corners of a regular simplex, whose RBF kernel matrix is {@code (1 − k)·I + k·11ᵀ}. By
   * symmetry all points of a class have the same coefficient, so each type has a closed form.
   */
  private record Simplex(int classes, int size, Distortion distortion, double exponent) {
    static Simplex of(int seed, int classes) {
      Random random = Distortion.random(~seed);
      return new Simplex(
          classes,
          2 + 2 * random.nextInt(8),
          Distortion.of(seed),
          Math.scalb(1.0, random.nextInt(8) - 5));
    }

    double side() {
      return distortion.columnScales(1)[0];
    }

    SvmKernel kernel() {
      return SvmKernel.rbf(exponent / (2 * side() * side()));
    }

    /** Returns {@code 1 − k}. */
    double contrast() {
      return -Math.expm1(-exponent);
    }

    Dataset data(double firstLabel, double step) {
      int count = classes * size;
      double[] x = new double[count * count];
      double[] labels = new double[count];
      Arrays.setAll(x, at -> distortion.offset() + (at / count == at % count ? side() : 0));
      Arrays.setAll(labels, i -> firstLabel + step * Math.floorDiv(i, size));
      return Dataset.of(Samples.of(Tensor.wrap(x, count, count)), labels);
    }

    /** Returns the coefficient of each point of two classes, in their function. */
    double[] coefficients(SvmModel model, int first, int second) {
      double[] beta = new double[2 * size];
      int[] rows = model.supportRows();
      for (int v = 0; v < rows.length; v++) {
        int own = rows[v] / size;
        if (own == first || own == second) {
          int other = model.labels().length == 0 ? 0 : own == first ? second - 1 : first;
          beta[rows[v] % size + (own == first ? 0 : size)] = model.coefficient(v, other);
        }
      }
      return beta;
    }

    /** Returns {@code ½‖w‖²}, and replaces the coefficients by {@code Kβ}. */
    double expand(double[] beta) {
      double shared = Math.exp(-exponent) * Arrays.stream(beta).sum();
      double half = 0;
      for (int i = 0; i < beta.length; i++) {
        double score = contrast() * beta[i] + shared;
        half += beta[i] * score / 2;
        beta[i] = score;
      }
      return half;
    }

    /** Sums over the pairs, whose points should have the values {@code middle ± 1}. */
    double objective(SvmModel model, double cost, double middle, boolean twoSided) {
      double sum = 0;
      for (int first = 0, pair = 0; first < classes; first++) {
        for (int second = first + 1; second < classes; second++, pair++) {
          double[] f = coefficients(model, first, second);
          sum += expand(f);
          for (int i = 0; i < f.length; i++) {
            double miss = 1 - (i < size ? 1 : -1) * (f[i] - (model.rho()[pair] + middle));
            sum += cost * Math.max(0, twoSided ? Math.abs(miss) - PlantedMachine.TUBE : miss);
          }
        }
      }
      return sum;
    }

    /** Returns the largest {@code 2n·(target·α − (1 − k)α²/2)} for {@code α ≤ C}, rounded up. */
    double optimum(double cost, double target) {
      double alpha = Math.min(cost, target / contrast());
      return classes
          * (classes - 1)
          * size
          * alpha
          * (target - contrast() * alpha / 2)
          * (1 + 4e-16);
    }
  }

  @Test
  void theRbfKernelTellsTheTruthInBothPrecisions() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(16)) {
      Simplex many = Simplex.of(seed, 2 + seed % 3);
      Simplex two = Simplex.of(seed, 2);
      double cost = many.distortion.objectiveScale();
      double offset = many.distortion.offset();
      String context = "seed " + seed + ", " + many;
      for (Precision precision : Precision.values()) {
        Options options = ALONE.precision(precision);
        check(
            audit,
            "C-SVC " + precision,
            context,
            Svm.classifier(many.data(0, 1)).kernel(many.kernel()).cost(cost),
            options,
            model -> many.objective(model, cost, 0, false),
            many.optimum(cost, 1));
        check(
            audit,
            "epsilon-SVR " + precision,
            context,
            Svm.regressor(two.data(offset + 1, -2), PlantedMachine.TUBE)
                .kernel(two.kernel())
                .cost(cost),
            options,
            model -> two.objective(model, cost, offset, true),
            two.optimum(cost, 1 - PlantedMachine.TUBE));
        checkNuForms(audit, precision, context, two);
      }
    }
    audit.assertTruthful(0.75);
  }

  /** With {@code ν = ½}, every coefficient is half its bound. */
  private static void checkNuForms(Audit audit, Precision precision, String context, Simplex two) {
    Options options = ALONE.precision(precision);
    Dataset data = two.data(1, -2);
    int n = 2 * two.size;
    double half = two.contrast() * n / 8;
    check(
        audit,
        "one-class " + precision,
        context,
        Svm.oneClass(data, 0.5).kernel(two.kernel()),
        options,
        model -> {
          double[] f = two.coefficients(model, 0, 1);
          double rho = model.rho()[0];
          double penalty = two.expand(f);
          return penalty + Arrays.stream(f).map(z -> Math.max(0, rho - z)).sum() - n * rho / 2;
        },
        -(half + Math.exp(-two.exponent) * n * n / 8) * (1 - 4e-16));
    // Divided by ρ = (1 − k)/2 the margins are at ±1, and the loss has the price 1/ρ.
    Svm nu = Svm.nuClassifier(data, 0.5).kernel(two.kernel());
    Result<SvmModel> result = nu.solve(options.tolerance(TOLERANCE));
    double rho =
        n / 2.0 / Arrays.stream(two.coefficients(result.solution(), 0, 1)).map(Math::abs).sum();
    double attained = two.objective(result.solution(), 1 / rho, 0, false) - n / (2 * rho);
    audit.check(
        "nu-SVC " + precision,
        context,
        result,
        attained,
        -half / (rho * rho) * (1 - 2e-15),
        TOLERANCE);
    // The tube is an unknown, and the best one for a model ends at its median error.
    double cost = Math.min(1, two.distortion.objectiveScale());
    check(
        audit,
        "nu-SVR " + precision,
        context,
        Svm.nuRegressor(data, 0.5).kernel(two.kernel()).cost(cost),
        options,
        model -> {
          double[] f = two.coefficients(model, 0, 1);
          double penalty = two.expand(f);
          Arrays.setAll(f, i -> Math.abs((i < two.size ? 1 : -1) - f[i] + model.rho()[0]));
          return penalty + cost * Arrays.stream(f).sorted().skip(two.size).sum();
        },
        cost * (n / 2.0 - cost * half) * (1 + 4e-16));
  }

  @Test
  void theTextbookMachineTellsTheTruth() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(10)) {
      PlantedMachine planted =
          new PlantedMachine(Loss.HINGE, Form.FREE_BIAS, seed, Distortion.of(seed));
      Dataset data = planted.data();
      double unit = planted.cost * data.samples().count();
      for (MarginMethod method : MarginMethod.values()) {
        Result<Hyperplane> result =
            MarginSvm.softMargin(data, 1 / (2 * unit))
                .using(method)
                .solve(ALONE.maxIterations(3000));
        Hyperplane plane = result.solution();
        audit.check(
            "textbook " + method,
            "seed " + seed + ", " + planted.distortion,
            result,
            planted.objective(new double[][] {plane.w()}, plane.b()) / unit,
            planted.optimum() / unit * (1 + 4e-16),
            method.defaultTolerance());
      }
    }
    audit.assertTruthful(
        0.85, Map.of("textbook forward-backward", 0.6, "textbook subgradient", 0.6));
  }
}
