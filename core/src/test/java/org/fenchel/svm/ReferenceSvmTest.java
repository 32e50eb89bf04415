package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;

class ReferenceSvmTest extends SvmContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

}
