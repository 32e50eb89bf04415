package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fenchel.function.Functions.huber;
import static org.fenchel.function.Functions.l0;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.l21;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.maximum;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Functions.squaredL2;
import static org.fenchel.function.Functions.zero;
import static org.fenchel.function.Sets.atMost;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.diagonal;
import static org.fenchel.operator.Operators.gradient;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.gaussian;
import static org.fenchel.solver.Examples.vector;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.imaging.Denoise;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.smooth.Bisection;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.GradientDescent;
import org.fenchel.solver.smooth.HeavyBall;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Nesterov;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Sag;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.fenchel.solver.stochastic.Svrg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a user of {@link Problem} is promised: choices, refusals, warm starts and honest endings.
 */
class ProblemTest {
  private static final Tensor B = vector(1, -2, 3);
  private static final ConvexFunction FIT =
      leastSquares(dense(new double[][] {{2, 0}, {0, 1}, {0, 0}}), B);
  private static final Problem SMOOTH = Problem.minimize(FIT);
  private static final Problem LASSO = SMOOTH.plus(l1(1));

  static Stream<Arguments> choices() {
    LinearOperator differences = gradient(Shape.of(2));
    return Stream.of(
        arguments(SMOOTH, "conjugate-gradient"),
        arguments(SMOOTH.plus(huber(1)), "l-bfgs"),
        arguments(LASSO, "fista"),
        arguments(Problem.minimize(l1(1).shiftedBy(B)), "proximal-point"),
        arguments(SMOOTH.plus(l1(1), differences), "condat-vu"),
        arguments(Examples.edge().problem(), "chambolle-pock"),
        arguments(Examples.medians().problem(), "chambolle-pock"),
        arguments(Problem.minimize(l1(1).shiftedBy(B)).subjectTo(simplex(1)), "douglas-rachford"),
        arguments(
            Problem.minimize(zero()).subjectTo(halfSpace(B, -1)).subjectTo(box(0, 1)),
            "douglas-rachford"),
        arguments(SMOOTH.subjectTo(atMost(squaredL2(1), 1)), "log-barrier"),
        arguments(SMOOTH.plus(l0(0.1)), "forward-backward"),
        arguments(
            Problem.minimize(maximum(squaredDistance(vector(1)), squaredDistance(vector(4)))),
            "bisection"));
  }

  @ParameterizedTest
  @MethodSource("choices")
  void theChosenMethodSuitsTheTerms(Problem problem, String method) {
    Solution result = problem.solve(REFERENCE.maxIterations(500));
    assertThat(result.method()).isEqualTo(method);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
  }

  /** The fit has L = 4, and the differences of five elements a squared norm of about 3.6. */
  static Stream<Arguments> refusals() {
    Problem edge = Examples.edge().problem();
    return Stream.of(
        arguments(SMOOTH, new GradientDescent().steps(StepRule.constant(0.51)), "below 2/L"),
        arguments(SMOOTH, new HeavyBall().step(0.76, 0.5), "2(1 + β)/L"),
        arguments(SMOOTH.plus(huber(1)), new HeavyBall().step(0.21, 0.5), "2(1 − β)/L"),
        arguments(SMOOTH, new Nesterov().step(0.26), "at most 1/L"),
        arguments(LASSO, new ForwardBackward().step(0.51), "below 2/L"),
        arguments(SMOOTH.plus(l0(1)), new ForwardBackward().step(0.26), "below 1/L"),
        arguments(LASSO, new Fista().step(0.26), "at most 1/L"),
        arguments(SMOOTH.subjectTo(box(0, 1)), new ProjectedGradient().step(0.51), "below 2/L"),
        arguments(edge, new DualForwardBackward().step(0.6), "2μ/‖K‖²"),
        arguments(edge, new DualForwardBackward().accelerated().step(0.3), "μ/‖K‖²"),
        arguments(edge, new ChambollePock().steps(1, 0.3), "1/τ‖K‖²"),
        arguments(LASSO, new CondatVu().steps(0.34, 1), "1/(L/2 + σ‖K‖²)"),
        arguments(SMOOTH, new Sgd().steps(StepRule.constant(0.17)), "2(1 + β)/L"),
        arguments(SMOOTH, new Sag().step(0.09), "1/L"),
        arguments(SMOOTH, new Saga().step(0.05), "1/2L"),
        arguments(SMOOTH, new Svrg().step(0.05), "1/2L"),
        arguments(LASSO, new Lbfgs(), "has no gradient"),
        arguments(LASSO, new LogBarrier(), "has no gradient"),
        arguments(SMOOTH.plus(huber(1)), new ConjugateGradient(), "is not quadratic"),
        arguments(
            SMOOTH,
            new ConjugateGradient().preconditioner(diagonal(B)),
            "the preconditioner takes"),
        arguments(SMOOTH, new Bisection(), "one variable"),
        arguments(LASSO.subjectTo(box(0, 1)), new Fista(), "one non-smooth term"),
        arguments(SMOOTH.plus(l0(1)), new Admm(), "is not convex"),
        arguments(LASSO, new ChambollePock().accelerated(), "strongly convex"),
        arguments(edge, new Saga(), "no term is a finite sum"),
        arguments(Examples.exponentials(2).problem(), new Nesterov(), "withSmoothness"),
        arguments(Examples.exponentials(2).problem(), new DouglasRachford(), "has no prox"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void aRefusalGivesItsReason(Problem problem, Method method, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> problem.using(method).solve(REFERENCE))
        .withMessageContaining(reason);
  }

  @Test
  void shapesAndSettingsAreCheckedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SMOOTH.plus(linear(B)))
        .withMessageContaining("3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SMOOTH.startingAt(B))
        .withMessageContaining("starting point");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SMOOTH.subjectTo(l1(1)))
        .withMessageContaining("must be one set");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Problem.minimize(l1(1)).solve())
        .withMessageContaining("startingAt");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DouglasRachford().relaxation(2))
        .withMessageContaining("relaxation");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Sgd().steps(StepRule.armijo()))
        .withMessageContaining("line search");
  }

  static Stream<Method> warmed() {
    return Stream.of(
        new Fista(), new DouglasRachford(), new Admm(), new ChambollePock(), new CondatVu());
  }

  @ParameterizedTest
  @MethodSource("warmed")
  void aWarmStartSavesIterations(Method method) {
    Random random = new Random(4);
    Problem fit =
        Problem.minimize(leastSquares(dense(gaussian(random, 1, 15, 30)), gaussian(random, 1, 15)))
            .using(method);
    Options options = REFERENCE.checkEvery(1).tolerance(1e-5);
    Solution first = fit.plus(l1(0.5)).solve(options);
    Problem next = fit.plus(l1(0.499));
    assertThat(next.startingFrom(first).solve(options).iterations())
        .isLessThan(next.solve(options).iterations());
    assertThat(fit.plus(l1(0.5)).startingFrom(first).solve(options).iterations())
        .isLessThan(first.iterations() / 3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-9, 1e-12})
  void aTinyWeightIsStillCertified(double lambda) {
    Problem problem =
        Problem.minimize(leastSquares(dense(new double[][] {{2, 0}, {0, 1}}), vector(1, -2)))
            .plus(l1(lambda));
    Solution result = problem.solve(REFERENCE.maxIterations(500));
    double optimum = 2.5 * lambda - 0.625 * lambda * lambda;
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum)
        .isBetween(result.lowerBound().orElseThrow() - 1e-15, result.objective() + 1e-15);
  }

  @Test
  void theUsersArraysAreNeverWritten() {
    double[] matrix = {2, 0, 1, 1, 0, 3};
    double[] target = {1, -2, 3};
    double[] start = {0.5, 7};
    Problem fit =
        Problem.minimize(leastSquares(dense(Tensor.wrap(matrix, 3, 2)), vector(target)))
            .startingAt(vector(start));
    for (Method method : SoundnessTest.methods()) {
      for (Problem problem :
          List.of(fit, fit.plus(squaredDistance(vector(start))).subjectTo(box(0, 1)))) {
        SoundnessTest.attempt(problem, method, REFERENCE)
            .ifPresent(
                first -> {
                  double[] reached = first.solution().toDoubleArray();
                  problem.startingFrom(first).using(method).solve(everyStep(3));
                  assertThat(first.solution().toDoubleArray()).isEqualTo(reached);
                });
      }
    }
    assertThat(matrix).containsExactly(2, 0, 1, 1, 0, 3);
    assertThat(target).containsExactly(1, -2, 3);
    assertThat(start).containsExactly(0.5, 7);
  }

  @Test
  void totalVariationByHandAgreesWithDenoise() {
    Tensor image = gaussian(new Random(5), 0.3, 12, 17);
    Options options = REFERENCE.tolerance(1e-7);
    Result<Tensor> ready = Denoise.totalVariation(image).lambda(0.1).solve(options);
    Solution byHand =
        Problem.minimize(squaredDistance(image))
            .plus(l21(0.1), gradient(image.shape()))
            .solve(options);
    assertThat(byHand.objective()).isCloseTo(ready.objective(), withinPercentage(2e-5));
    assertThat(byHand.solution().toDoubleArray())
        .containsExactly(ready.solution().toDoubleArray(), within(1e-3));
  }
}
