package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.gram.DualArrays;
import org.fenchel.kernel.internal.gram.DualRounds;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/**
 * An SVM's rounds on a device. Their path is the device's own, so they are judged by the optimum
 * that they reach and by the sums that they report. A back end without them takes plain steps.
 */
public final class DualScenarios {
  private static final int MOST_ROUNDS = 2000;

  private DualScenarios() {}

  /** A dual, and the memory to solve it in. */
  private record Case(
      int slots, boolean regression, int groups, double cost, int setSize, int cachedRows) {}

  public static void rounds(Scenarios.Sink sink) {
    for (Case shape :
        List.of(
            new Case(2, false, 1, 1, 4, 0),
            new Case(41, false, 1, 1, 16, 0),
            new Case(41, false, 1, 1, 16, 5),
            new Case(41, false, 2, 1, 18, 41),
            new Case(23, true, 1, 0.5, 16, 21),
            new Case(1100, false, 1, 0x1p-8, 1090, 700))) {
      sink.check("rounds of " + shape, 64, arena -> solve(arena, shape));
    }
  }

  private static void solve(Arena arena, Case shape) {
    Workspace workspace = arena.workspace();
    int slots = shape.slots();
    Points points = GramScenarios.points(arena, slots, 3, false);
    Gram gram =
        workspace
            .kernels()
            .gram(new KernelFormula(KernelFormula.Kind.RBF, 2, 0, 0), points, points, workspace);
    Indices all = workspace.place(IntStream.range(0, slots).toArray());
    Dense matrix = arena.filled(Double.NaN, slots, slots);
    gram.selectColumns(all);
    gram.compute(all, matrix);
    double[] kernel = matrix.toDoubleArray();
    DualArrays dual = start(arena, shape, kernel);
    double tolerance = Math.sqrt(arena.precision().epsilon()) / 16;
    Dense block = arena.filled(Double.NaN, shape.setSize(), shape.setSize());
    Optional<DualRounds> rounds =
        gram.rounds(
            new DualRounds.Limits(dual.size(), block, shape.cachedRows() * slots), workspace);
    double[] reported;
    if (rounds.isPresent()) {
      reported = takeRounds(rounds.get(), dual, shape.setSize(), tolerance);
    } else {
      takeSteps(dual, kernel, tolerance);
      reported = sums(dual);
    }
    double[] own = sums(dual);
    arena.expect(
        IntStream.range(0, own.length).mapToDouble(k -> (reported[k] - own[k]) / slots).toArray());
    double[] scores = dual.scores().clone();
    setScores(dual, kernel);
    arena.expect(
        IntStream.range(0, slots).mapToDouble(s -> (scores[s] - dual.scores()[s]) / 16).toArray());
    arena.expect(sums(dual)[0]);
    arena.expect(Arrays.stream(dual.beta()).sum() / slots);
  }

  private static DualArrays start(Arena arena, Case shape, double[] kernel) {
    int slots = shape.slots();
    int size = shape.regression() ? 2 * slots : slots;
    int positives = size / 2;
    double[] labels = arena.values(slots);
    DualArrays dual =
        new DualArrays(
            size,
            slots,
            positives,
            shape.groups(),
            IntStream.range(0, size).map(i -> i % slots).toArray(),
            new double[size],
            new double[size],
            new double[size],
            new double[size],
            new double[slots]);
    for (int i = 0; i < size; i++) {
      double sign = i < positives ? 1 : -1;
      // Some variables are held out, as in a fold.
      double cost = i % 7 == 3 ? 0 : shape.cost();
      dual.target()[i] = shape.regression() ? labels[i % slots] - sign / 8 : sign;
      dual.lower()[i] = Math.min(0, sign * cost);
      dual.upper()[i] = Math.max(0, sign * cost);
      dual.beta()[i] = shape.groups() == 2 ? sign * cost / 4 : 0;
    }
    setScores(dual, kernel);
    return dual;
  }

  private static void setScores(DualArrays dual, double[] kernel) {
    int slots = dual.slots();
    Arrays.fill(dual.scores(), 0);
    for (int i = 0; i < dual.size(); i++) {
      for (int s = 0; s < slots; s++) {
        dual.scores()[s] += dual.beta()[i] * kernel[i % slots * slots + s];
      }
    }
  }

  /** Returns the device's own {@link #sums}. */
  private static double[] takeRounds(
      DualRounds rounds, DualArrays dual, int setSize, double tolerance) {
    rounds.begin(dual);
    DualRounds.Sums sums = rounds.sums();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      DualRounds.Extremes first = sums.first();
      DualRounds.Extremes last = dual.groups() == 1 ? first : sums.second();
      double violation = Math.max(first.highest() - first.lowest(), last.highest() - last.lowest());
      if (!(violation > tolerance)) {
        break;
      }
      rounds.run(
          new DualRounds.Round(
              setSize, first.lowest(), last.lowest(), violation, violation / 100, 16 * setSize));
      sums = rounds.sums();
    }
    rounds.read(dual);
    return new double[] {
      sums.dual(),
      sums.mass(),
      sums.support(),
      rounds.slack(0.25, -0.5),
      sums.first().freeSum() + sums.second().freeSum(),
      sums.first().free() + sums.second().free()
    };
  }

  /** Moves the pair that violates optimality most, in each group by turns. */
  private static void takeSteps(DualArrays dual, double[] kernel, double tolerance) {
    int slots = dual.slots();
    double[] beta = dual.beta();
    for (int solved = 0, turn = 0; solved < dual.groups(); turn++) {
      boolean second = dual.groups() == 2 && turn % 2 == 1;
      int i = -1;
      int j = -1;
      for (int k = second ? dual.positives() : 0;
          k < (second || dual.groups() == 1 ? dual.size() : dual.positives());
          k++) {
        i = beta[k] < dual.upper()[k] && (i < 0 || gradient(dual, k) > gradient(dual, i)) ? k : i;
        j = beta[k] > dual.lower()[k] && (j < 0 || gradient(dual, k) < gradient(dual, j)) ? k : j;
      }
      double slope = i < 0 || j < 0 ? 0 : gradient(dual, i) - gradient(dual, j);
      solved = slope > tolerance ? 0 : solved + 1;
      if (slope > tolerance) {
        int rowI = i % slots * slots;
        int rowJ = j % slots * slots;
        double curvature =
            kernel[rowI + i % slots] + kernel[rowJ + j % slots] - 2 * kernel[rowI + j % slots];
        double room = Math.min(dual.upper()[i] - beta[i], beta[j] - dual.lower()[j]);
        double step = Math.min(room, slope / Math.max(curvature, SmoBlock.MIN_CURVATURE));
        beta[i] += step;
        beta[j] -= step;
        for (int s = 0; s < slots; s++) {
          dual.scores()[s] += step * (kernel[rowI + s] - kernel[rowJ + s]);
        }
      }
    }
  }

  private static double gradient(DualArrays dual, int i) {
    return dual.target()[i] - dual.scores()[i % dual.slots()];
  }

  /**
   * Returns the dual value, the mass, the support, a slack, and the free gradients' sum and number.
   */
  private static double[] sums(DualArrays dual) {
    double[] sums = new double[6];
    for (int i = 0; i < dual.size(); i++) {
      double beta = dual.beta()[i];
      double slope = gradient(dual, i) - (dual.groups() == 1 || i < dual.positives() ? 0.25 : -0.5);
      boolean free = dual.lower()[i] < beta && beta < dual.upper()[i];
      sums[0] += beta * (dual.target()[i] + gradient(dual, i)) / 2;
      sums[1] += Math.abs(beta);
      sums[2] += beta != 0 ? 1 : 0;
      sums[3] += ((slope > 0 ? dual.upper()[i] : dual.lower()[i]) - beta) * slope;
      sums[4] += free ? gradient(dual, i) : 0;
      sums[5] += free ? 1 : 0;
    }
    return sums;
  }
}
