package org.fenchel.solver;

import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.l21;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Functions.squaredL2;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.l2Ball;
import static org.fenchel.function.Sets.point;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.solver.Examples.assertSolves;
import static org.fenchel.solver.Examples.vector;

import java.util.List;
import org.fenchel.function.ConvexFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Examples.Known;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Newton;
import org.fenchel.solver.smooth.NewtonCg;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Saga;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A method of each family must reach a known optimum on every back end. */
public abstract class MethodContract {
  protected abstract Options options();

  /** Returns a lasso of built-in functions, which need not leave a device. */
  protected static Problem lasso() {
    return Examples.fitPlus(l1(1), 12).problem();
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void smoothAndNewtonMethods(Precision precision) {
    for (Method method :
        List.of(new ConjugateGradient(), new Lbfgs(), new Bfgs(), new Newton(), new NewtonCg())) {
      assertSolves(Examples.fitPlus(squaredL2(1), 4), method, options().precision(precision), 25);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void proximalAndSplittingMethods(Precision precision) {
    Options options = options().precision(precision);
    assertSolves(Examples.fitPlus(simplex(1), 4), new ProjectedGradient(), options, 200);
    assertSolves(Examples.fitPlus(l1(1), 4), new Fista(), options, 100);
    assertSolves(Examples.fitPlus(l1(1), 4), new DouglasRachford(), options, 100);
    assertSolves(Examples.edge(), new Admm(), options, 200);
    assertSolves(Examples.edge(), new ChambollePock(), options, 300);
    assertSolves(Examples.medians(), new Subgradient().steps(StepRule.polyak(10)), options, 100);
  }

  @Test
  void theBarrierWithAndWithoutConstraints() {
    for (ConvexFunction g :
        List.of(squaredL2(1), box(-1, 1), simplex(1), l2Ball(1), point(vector(1, 2, 3)))) {
      assertSolves(Examples.fitPlus(g, 3), new LogBarrier(), options(), 80);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void aStochasticMethod(Precision precision) {
    assertSolves(
        Examples.fitPlus(l1(1), 2), new Saga().batchSize(3), options().precision(precision), 600);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void aLambda(Precision precision) {
    assertSolves(Examples.exponentials(3), new Lbfgs(), options().precision(precision), 25);
  }

  @Test
  void aVariableOfSeveralBlocks() {
    Tensor centre = Tensor.ofBlocks(List.of(vector(3, 0.3), vector(4, 0.4)));
    Problem fit = Problem.minimize(squaredDistance(centre));
    Known groups = new Known(fit.plus(l21(1)), vector(2.4, 0, 3.2, 0), 4.625);
    for (Method method : List.of(new Fista(), new Admm(), new CondatVu())) {
      assertSolves(groups, method, options(), 200);
    }
    assertSolves(
        new Known(fit.plus(squaredL2(1)), vector(1.5, 0.15, 2, 0.2), 6.3125),
        new Newton(),
        options(),
        2);
    assertSolves(
        new Known(fit.subjectTo(box(0, 1)), vector(1, 0.3, 1, 0.4), 6.5),
        new LogBarrier(),
        options(),
        80);
  }
}
