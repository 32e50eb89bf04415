package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.machine.internal.Arena;
import org.fenchel.machine.internal.DualScenarios;
import org.fenchel.machine.internal.GramScenarios;
import org.junit.jupiter.api.Test;

/** Kernel matrices, and the scans of SMO. */
public interface GramContract extends Subject {
  @Test
  default void kernelRowsAndTheirCombinationsMatch() {
    GramScenarios.kernelRows(this);
  }

  /** Returns how far an entry of a kernel matrix may move with the rows and columns around it. */
  default double neighbourUlps() {
    return 0;
  }

  @Test
  default void anEntryOfAThinRowIsTheSameAmongFullRows() {
    for (Precision precision : Precision.values()) {
      try (Workspace workspace = open(2)) {
        // Rows 0 to 19 are full, and the rest have up to five entries.
        double[] values = new double[41 * 50];
        Random random = new Random(1);
        for (int i = 0; i < values.length; i++) {
          values[i] = i < 20 * 50 || i % 50 % 10 == i / 50 % 12 ? random.nextDouble() / 8 : 0;
        }
        Points points =
            new Points(
                workspace.place(Dense.wrap(values, Shape.of(41, 50)), precision),
                workspace.zeros(Shape.of(41), precision));
        KernelFormula linear = new KernelFormula(KernelFormula.Kind.LINEAR, 0, 0, 0);
        Gram gram = workspace.kernels().gram(linear, points, points, workspace);
        Indices all = workspace.place(IntStream.range(0, 41).toArray());
        Dense whole = workspace.zeros(Shape.of(41, 41), precision);
        Dense thin = workspace.zeros(Shape.of(21, 41), precision);
        gram.selectColumns(all);

        gram.compute(all, whole);
        gram.compute(all.slice(20, 41), thin);

        assertThat(thin.sum()).isPositive();
        assertThat(thin.toDoubleArray())
            .containsExactly(
                whole.slice(20, 41).toDoubleArray(), within(neighbourUlps() * precision.epsilon()));
      }
    }
  }

  @Test
  default void anEntryDoesNotDependOnItsNeighbours() {
    for (Precision precision : Precision.values()) {
      try (Workspace workspace = open(2)) {
        Points points =
            GramScenarios.points(new Arena(workspace, precision, precision), 90, 21, false);
        Gram gram =
            workspace
                .kernels()
                .gram(
                    new KernelFormula(KernelFormula.Kind.RBF, 0.0625, 0, 0),
                    points,
                    points,
                    workspace);
        Indices all = workspace.place(IntStream.range(0, 90).toArray());
        Dense whole = workspace.zeros(Shape.of(90, 90), precision);
        gram.selectColumns(all);
        gram.compute(all, whole);
        Dense part = workspace.zeros(Shape.of(1, 3), precision);
        gram.selectColumns(all.slice(70, 73));
        gram.compute(all.slice(41, 42), part);
        assertThat(part.toDoubleArray())
            .containsExactly(
                whole.view(41 * 90 + 70, Shape.of(3)).toDoubleArray(),
                within(neighbourUlps() * precision.epsilon()));
      }
    }
  }

  @Test
  default void symmetricProductsMatch() {
    GramScenarios.symmetricProducts(this);
  }

  @Test
  default void squareBlocksMatch() {
    GramScenarios.squareBlocks(this);
  }

  @Test
  default void smoScansChooseTheSameVariables() {
    GramScenarios.smoScans(this);
  }

  @Test
  default void wideMatricesMatch() {
    GramScenarios.wideMatrices(this);
  }

  @Test
  default void dualRoundsReachTheOptimum() {
    DualScenarios.rounds(this);
  }
}
