package org.fenchel.kernel.contract;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.machine.internal.FourierScenarios;
import org.junit.jupiter.api.Test;

/** Fourier transforms, against the reference and against their definition. */
public interface FourierContract extends Subject {
  @Test
  default void complexTransformsMatch() {
    FourierScenarios.complex(this);
  }

  @Test
  default void realTransformsConvolveAlike() {
    FourierScenarios.real(this);
  }

  @Test
  default void complexProductsMatch() {
    FourierScenarios.products(this);
  }

  @Test
  default void transformsMatchTheDefinitionAtEverySizeTo130() {
    try (Workspace workspace = open(1)) {
      for (int n = 1; n <= 130; n++) {
        DirectTransform.check(workspace, Shape.of(n));
        DirectTransform.check(workspace, n % 2 == 0 ? Shape.of(n, 3) : Shape.of(n, 2));
      }
    }
  }

  @Test
  default void transformsMatchTheDefinitionAtLargeAwkwardSizes() {
    try (Workspace workspace = open(2)) {
      for (Shape shape :
          List.of(
              Shape.of(10_007),
              Shape.of(7 * 11 * 13 * 17),
              Shape.of(67 * 71),
              Shape.of(597, 43),
              Shape.of(3, 1009),
              Shape.of(2048, 5),
              Shape.of(13, 14, 15))) {
        DirectTransform.check(workspace, shape);
      }
    }
  }

  @Test
  default void theLinearStepOfADeconvolutionMatches() {
    FourierScenarios.normalEquations(this);
  }
}
