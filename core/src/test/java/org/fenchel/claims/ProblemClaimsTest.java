package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Solution;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Dfp;
import org.fenchel.solver.smooth.GradientDescent;
import org.fenchel.solver.smooth.HeavyBall;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Nesterov;
import org.fenchel.solver.smooth.Newton;
import org.fenchel.solver.smooth.NewtonCg;
import org.fenchel.solver.smooth.NonlinearCg;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Svrg;
import org.junit.jupiter.api.Test;

/** What a {@link Problem} claims is true in any units, on any offset and at any size. */
class ProblemClaimsTest {
  private static final double TOLERANCE = 1e-6;
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(1);

  private static final List<Method> METHODS =
      List.of(
          new GradientDescent(),
          new HeavyBall(),
          new Nesterov(),
          new ConjugateGradient(),
          new NonlinearCg(),
          new Newton(),
          new NewtonCg(),
          new Bfgs(),
          new Dfp(),
          new Lbfgs(),
          new ProjectedGradient(),
          new LogBarrier(),
          new Subgradient(),
          new ForwardBackward(),
          new Fista(),
          new DualForwardBackward(),
          new DouglasRachford(),
          new Admm(),
          new ChambollePock(),
          new CondatVu(),
          new Svrg(),
          new Saga());

  @Test
  void everyMethodTellsTheTruthOnRawData() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(66)) {
      RawProblem raw = RawProblem.of(seed);
      String name = raw.kind() + ", seed " + seed + ", " + Distortion.of(seed);
      check(audit, "default", name, raw, raw.problem().solve(OPTIONS.maxIterations(2000)));
      for (Method method : METHODS) {
        try {
          Solution result = raw.problem().using(method).solve(OPTIONS.maxIterations(500));
          check(audit, method.name(), name, raw, result);
        } catch (IllegalArgumentException refusal) {
          assertThat(refusal).hasMessageContaining("does not fit this problem");
        }
      }
    }
    audit.assertTruthful(0, Map.of());
  }

  private static void check(
      Audit audit, String method, String name, RawProblem raw, Solution result) {
    double attained = raw.objective().applyAsDouble(result.solution().toDoubleArray());
    audit.check(method, name, result, attained, raw.optimum(), TOLERANCE);
  }
}
