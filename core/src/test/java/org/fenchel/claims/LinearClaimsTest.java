package org.fenchel.claims;

import org.fenchel.claims.PlantedMachine.Form;
import org.fenchel.claims.PlantedMachine.Loss;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;

/** Linear models tell the truth about planted optima, whatever the units of the data. */
class LinearClaimsTest {
  private static final double TOLERANCE = 1e-6;

  /** A hundred times this is the gap of 5% that LIBLINEAR's rule may leave without a warning. */
  static final double BY_EPSILON = 0.05 / 0.95 / 100;

  private static Loss lossOf(LinearType type) {
    return switch (type.number()) {
      case 0, 6, 7 -> Loss.LOGISTIC;
      case 1, 2, 5 -> Loss.SQUARED_HINGE;
      case 3 -> Loss.HINGE;
      case 4 -> Loss.JOINT_HINGE;
      case 13 -> Loss.TUBE;
      default -> Loss.SQUARED_TUBE;
    };
  }

  @Test
  void everyTypeTellsTheTruth() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(8)) {
      for (LinearType type : LinearType.values()) {
        Form form = type.number() == 5 || type.number() == 6 ? Form.L1 : Form.L2;
        PlantedMachine planted = new PlantedMachine(lossOf(type), form, seed, Distortion.of(seed));
        Dataset data = planted.data();
        String name = "-s %02d".formatted(type.number());
        check(audit, name + " dense", seed, planted, data, type);
        check(audit, name + " sparse", seed, planted, planted.sparseData(), type);
      }
    }
    audit.assertTruthful(0.8);
  }

  private static void check(
      Audit audit, String name, int seed, PlantedMachine planted, Dataset data, LinearType type) {
    Linear problem = Linear.of(data).type(type).cost(planted.cost).tube(PlantedMachine.TUBE);
    String context = "seed " + seed + ", " + planted.distortion;
    for (boolean byGap : new boolean[] {false, true}) {
      Options options = Options.defaults().backend(Backend.REFERENCE).threads(1);
      Result<LinearModel> result = problem.solve(byGap ? options.tolerance(TOLERANCE) : options);
      audit.check(
          name + (byGap ? " by gap" : " by -e"),
          context,
          result,
          planted.objective(weights(result.solution(), planted.width()), 0),
          planted.optimum(),
          byGap ? TOLERANCE : BY_EPSILON);
    }
  }

  /** Returns the weights with a row for each class, in the order of the labels' values. */
  private static double[][] weights(LinearModel model, int width) {
    double[] all = model.weights();
    double[][] weights = new double[model.vectors()][width];
    for (int at = 0; at < Math.min(all.length, width * weights.length); at++) {
      int m = at % weights.length;
      weights[weights.length == 1 ? 0 : model.labels()[m]][at / weights.length] = all[at];
    }
    return weights;
  }
}
