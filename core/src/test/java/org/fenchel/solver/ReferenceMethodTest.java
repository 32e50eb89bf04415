package org.fenchel.solver;

import org.fenchel.kernel.Backend;

class ReferenceMethodTest extends MethodContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }
}
