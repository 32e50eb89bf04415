package org.fenchel.cli.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.solver.Checkpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShownCheckTest {
  @ParameterizedTest
  @CsvSource({"1e-16, 1e-5, false", "0, 1, false", "1e-4, 1e-3, true", "1e-16, 1e-9, true"})
  void aGapFarBelowAResidualThatMattersIsNotDrawn(double gap, double residual, boolean drawn)
      throws IOException {
    Checkpoint later =
        MpsFiles.read(Path.of("../examples/dispatch.qps")).program().solve().history().get(1);
    Checkpoint check = new ShownCheck(later, OptionalDouble.of(gap), OptionalDouble.of(residual));
    Checkpoint shown = ShownCheck.inPlot(check, 1e-8);
    assertThat(shown.gap().isPresent()).isEqualTo(drawn);
    assertThat(shown.residual()).hasValue(residual);
  }
}
