package org.fenchel.svm;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;

class ReferenceLearningTest extends LearningContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }
}
