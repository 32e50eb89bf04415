package org.fenchel.solver.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.certificate.Certificate;
import org.fenchel.solver.internal.certificate.ProblemScales;

/**
 * Starts a method inside a ready-made problem that measures its own progress, as one does that is
 * solved through its dual. That problem's driver takes the steps.
 */
public final class EmbeddedMethod {
  private EmbeddedMethod() {}

  public static boolean suitsGpu(Startable method) {
    return method.suitsGpu();
  }

  public static Run start(Method method, ProblemStatement statement, Site site) {
    CompositeProblem model = statement.model();
    Tensor x =
        model.start().isPresent()
            ? site.copy(model.start().get().point())
            : site.zeros(model.space());
    return start(
        method, model, x, site, ProblemScales.of(model, site.exact(), ProblemSolve.TOLERANCE));
  }

  /** Starts at a point in the site, which the method overwrites. */
  public static Run start(
      Method method, CompositeProblem model, Tensor x, Site site, ProblemScales scales) {
    Certificate certificate = new Certificate(model, site, scales, false);
    Startable startable = method;
    return startable.start(new Setup(model, site, method.name(), x, certificate));
  }
}
