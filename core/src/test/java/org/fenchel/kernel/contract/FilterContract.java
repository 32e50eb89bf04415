package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.FilterScenarios;
import org.junit.jupiter.api.Test;

/** Direct convolution and wavelet steps. */
public interface FilterContract extends Subject {
  @Test
  default void convolutionsMatchAtEveryBorder() {
    FilterScenarios.convolutions(this);
  }

  @Test
  default void waveletStepsMatchAlongEveryAxis() {
    FilterScenarios.wavelets(this);
  }
}
