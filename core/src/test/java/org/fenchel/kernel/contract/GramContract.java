package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Gram;
import org.fenchel.kernel.internal.backend.KernelFormula;
import org.fenchel.kernel.internal.backend.Points;
import org.fenchel.machine.internal.Arena;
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
  default void squareBlocksMatch() {
    GramScenarios.squareBlocks(this);
  }

  @Test
  default void smoScansChooseTheSameVariables() {
    GramScenarios.smoScans(this);
  }
}
