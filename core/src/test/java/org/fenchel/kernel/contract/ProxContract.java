package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.ProxScenarios;
import org.junit.jupiter.api.Test;

/** Proximal maps and differences. */
public interface ProxContract extends Subject {
  @Test
  default void elementwiseProxesMatchAtEveryLength() {
    ProxScenarios.elementwise(this);
  }

  @Test
  default void groupProxesAndNormsMatch() {
    ProxScenarios.groups(this);
  }

  @Test
  default void differencesMatchAlongEveryAxis() {
    ProxScenarios.differences(this);
  }
}
