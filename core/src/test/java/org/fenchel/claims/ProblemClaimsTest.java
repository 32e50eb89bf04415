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

  /** First-order methods converge only where the columns are in like units, and near the origin. */
  private static final Map<String, Double> SHARES =
      Map.ofEntries(
          Map.entry("default", 0.6),
          Map.entry("admm", 0.5),
          Map.entry("douglas-rachford", 0.45),
          Map.entry("chambolle-pock", 0.35),
          Map.entry("condat-vu", 0.35),
          Map.entry("fista", 0.35),
          Map.entry("forward-backward", 0.2),
          Map.entry("gradient-descent", 0.2),
          Map.entry("heavy-ball", 0.2),
          Map.entry("nesterov", 0.2),
          Map.entry("projected-gradient", 0.2),
          Map.entry("saga", 0.2),
          Map.entry("svrg", 0.2),
          Map.entry("subgradient", 0.01));

  @Test
  void everyMethodTellsTheTruthOnRawData() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(66)) {
      RawProblem raw = RawProblem.of(seed);
      String name = raw.kind() + ", seed " + seed + ", " + Distortion.of(seed);
      check(audit, "default", name, raw, raw.problem().solve(OPTIONS.maxIterations(2000)));
      for (Method method : METHODS) {
        try {
          Solution result =
              raw.problem()
                  .using(method)
                  .solve(OPTIONS.maxIterations(isStochastic(method) ? 20_000 : 500));
          check(audit, method.name(), name, raw, result);
        } catch (IllegalArgumentException refusal) {
          assertThat(refusal).hasMessageContaining("does not fit this problem");
        }
      }
    }
    audit.assertTruthful(0.75, SHARES);
  }

  /** An iteration of these is one mini-batch. */
  private static boolean isStochastic(Method method) {
    return method instanceof Svrg || method instanceof Saga;
  }

  private static void check(
      Audit audit, String method, String name, RawProblem raw, Solution result) {
    double attained = raw.objective().applyAsDouble(result.solution().toDoubleArray());
    audit.check(method, name, result, attained, raw.optimum(), TOLERANCE);
  }
}
