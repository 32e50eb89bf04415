package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Functions;
import org.fenchel.function.Sets;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.norm.FourierL1Norm;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.Border;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.Solution;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.tv.TvProblem;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.DouglasRachford;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The image solvers against the same problems, composed by hand from the public functions. */
class ComposedImageProblemsTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final Tensor IMAGE = TiledContract.phantom(1, 9, 11);
  private static final boolean[] MISSING = Degrade.missingPixels(IMAGE.shape(), 0.6, 1);

  private static ConvexFunction variation(Shape shape, double lambda) {
    return Functions.l21(lambda).composedWith(Operators.gradient(shape));
  }

  private static LinearOperator known() {
    boolean[] kept = new boolean[MISSING.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = !MISSING[i];
    }
    return Operators.mask(IMAGE.shape(), kept);
  }

  private static Tensor withHoles(double filling) {
    return NdIndex.tabulate(
        IMAGE.shape(),
        at -> MISSING[at[0] * 11 + at[1]] ? filling : Dense.of(IMAGE).get(at[0] * 11 + at[1]));
  }

  static Stream<Arguments> dataTerms() {
    ConvexFunction box = Sets.box(0.4, 0.7);
    Tensor values = known().apply(IMAGE);
    return Stream.of(
        Arguments.of("bounds", List.of(Functions.squaredDistance(IMAGE).times(3), box)),
        Arguments.of("impulses", List.of(Functions.l1(0.5).shiftedBy(IMAGE))),
        Arguments.of("bounded impulses", List.of(Functions.l1(0.5).shiftedBy(IMAGE), box)),
        Arguments.of("counts", List.of(Functions.kullbackLeibler(IMAGE).times(2))),
        Arguments.of("known pixels", List.of(Sets.point(values).composedWith(known()))),
        Arguments.of("known pixels as a box", List.of(Sets.box(withHoles(0), withHoles(2)))),
        Arguments.of("noisy known pixels", List.of(Functions.leastSquares(known(), values))));
  }

  private static Problem problem(List<ConvexFunction> terms) {
    Problem problem = Problem.minimize(variation(IMAGE.shape(), 0.2));
    for (ConvexFunction term : terms) {
      problem = problem.plus(term);
    }
    return problem;
  }

  /** Douglas-Rachford takes the terms as they are, and is measured by the general certificate. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("dataTerms")
  void aProblemBuiltByHandIsRecognisedAndKeepsItsOptimum(String name, List<ConvexFunction> terms) {
    Space space = Space.of(IMAGE);
    List<Term> parts =
        new ArrayList<>(FunctionHandle.open(variation(IMAGE.shape(), 0.2)).terms(space));
    terms.forEach(term -> parts.addAll(FunctionHandle.open(term).terms(space)));
    assertThat(TvProblem.find(new CompositeProblem(space, parts, List.of(), Optional.empty())))
        .isPresent();

    Solution fused = problem(terms).solve(OPTIONS);
    Solution general = problem(terms).using(new DouglasRachford()).solve(OPTIONS);
    assertThat(fused.method()).isEqualTo("chambolle-pock");
    assertThat(List.of(fused.status(), general.status())).containsOnly(Status.CONVERGED);
    assertThat(fused.gap().orElseThrow()).isLessThanOrEqualTo(1e-6);
    assertThat(fused.objective()).isCloseTo(general.objective(), withinPercentage(1e-3));
    assertThat(fused.lowerBound().orElseThrow())
        .isLessThanOrEqualTo(general.objective() * (1 + 1e-7));
  }

  /**
   * Four pixels of 2 are held at 1, so each pushes against its bound with the slope of its loss.
   */
  @ParameterizedTest
  @CsvSource({"true, 3", "false, 0.5"})
  void aBoxBesideADataTermStillHasItsMultipliers(boolean squared, double slope) {
    Tensor bright = Tensor.wrap(new double[] {2, 2, 2, 2}, 2, 2);
    ConvexFunction fit =
        squared ? Functions.squaredDistance(bright).times(3) : Functions.l1(0.5).shiftedBy(bright);
    Problem problem =
        Problem.minimize(fit).plus(variation(bright.shape(), 0.2)).subjectTo(Sets.box(0, 1));
    for (Options options : List.of(OPTIONS, OPTIONS.stopRule(StopRule.residual(1e-8)))) {
      Solution solution = problem.solve(options);
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      assertThat(solution.multipliers().get(0).toDoubleArray())
          .containsExactly(new double[] {slope, slope, slope, slope}, within(1e-6));
    }
  }

  /** The variable is the scene, and a valid convolution of it is the frame. */
  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "3, false", "3, true"})
  void deblurringReachesTheOptimumOfItsScene(int depth, boolean bounded) {
    double[] taps = {1, 2, 0, 3, 6, 4, 0, 1, 0, 1, 2, 0};
    Tensor psf = depth == 1 ? Tensor.wrap(taps, 3, 4) : Tensor.wrap(taps, 2, 2, 3);
    psf.scale(1 / psf.sum(), psf);
    Tensor image = TiledContract.phantom(depth, 5, 6);
    Shape scene =
        Shape.of(
            NdIndex.perAxis(
                image.shape(), axis -> image.shape().extent(axis) + psf.shape().extent(axis) - 1));
    Problem composed =
        Problem.minimize(
                Functions.leastSquares(Operators.convolution(scene, psf, Border.VALID), image))
            .plus(variation(scene, 0.01));
    Deblur deblur = Deblur.totalVariation(image, psf).lambda(0.01);
    Solution general = (bounded ? composed.subjectTo(Sets.box(0.4, 0.7)) : composed).solve(OPTIONS);
    Result<Tensor> result = (bounded ? deblur.bounds(0.4, 0.7) : deblur).solve(OPTIONS);
    assertThat(List.of(result.status(), general.status())).containsOnly(Status.CONVERGED);
    assertThat(result.precision()).isEqualTo(Precision.F32);
    assertThat(result.objective())
        .isCloseTo(general.objective(), withinPercentage(bounded ? 0.1 : 0.02));
    assertThat(result.lowerBound().isPresent()).isEqualTo(bounded);
    assertThat(result.history())
        .allSatisfy(
            check ->
                assertThat(check.lowerBound().orElse(0)).isLessThanOrEqualTo(general.objective()));
  }

  @Test
  void aGapThatSinglePrecisionCannotCloseIsClosedInDouble() {
    Deblur problem = Deblur.totalVariation(IMAGE, Psf.gaussian(0.6)).lambda(0.01).bounds(0, 1);
    Result<Tensor> result = problem.solve(OPTIONS.tolerance(5e-6));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.precision()).isEqualTo(Precision.F64);
    assertThat(problem.solve(OPTIONS.tolerance(5e-6).precision(Precision.F32)).status())
        .isEqualTo(Status.STALLED);
  }

  @Test
  void theTwoMethodsForKspaceAgree() {
    Mri problem =
        Mri.totalVariation(Degrade.kspace(IMAGE), Degrade.kspaceSamples(IMAGE.shape(), 0.5, 1))
            .lambda(0.02);
    Result<Tensor> admm = problem.solve(OPTIONS);
    Result<Tensor> general = problem.using(new ChambollePock()).solve(OPTIONS.tolerance(1e-6));
    assertThat(List.of(admm.method(), general.method())).containsExactly("admm", "chambolle-pock");
    assertThat(admm.objective()).isCloseTo(general.objective(), withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource({"1, 9, 11", "1, 8, 6", "4, 3, 6"})
  void theFourierPriorOnHalfTheSpectrumIsTheSumOverAllOfIt(int depth, int height, int width) {
    Tensor image = TiledContract.phantom(depth, height, width);
    Tensor spectrum = Operators.fourier(image.shape()).apply(ComplexPlanes.of(image));
    assertThat(new FunctionHandle(new FourierL1Norm(2)).value(image))
        .isCloseTo(Functions.complexL1(2).value(spectrum), withinPercentage(1e-10));
  }
}
