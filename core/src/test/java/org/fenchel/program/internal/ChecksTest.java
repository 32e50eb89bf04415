package org.fenchel.program.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Site;
import org.junit.jupiter.api.Test;

/** The checks turn down answers that only look right. */
class ChecksTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * Each row is its lower limit, its coefficients and its upper limit. Variables are at least 0.
   */
  private static ProblemData form(double[] costs, double[]... rows) {
    Triplets entries = new Triplets();
    double[] lower = new double[rows.length];
    double[] upper = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      lower[i] = rows[i][0];
      upper[i] = rows[i][costs.length + 1];
      for (int j = 0; j < costs.length; j++) {
        entries.add(i, j, rows[i][j + 1]);
      }
    }
    return ProblemData.unconstrained(costs)
        .plusRows(entries.toMatrix(rows.length, costs.length), lower, upper)
        .withBounds(new double[costs.length], ProblemData.filled(costs.length, INFINITY));
  }

  private static double[] of(double... values) {
    return values;
  }

  @Test
  void aHugeLimitInOneRowHidesNothingInAnother() {
    ProblemData form = form(of(0, 0), of(-INFINITY, 1, 0, 1e12), of(1, 0, 1, 1));
    assertThat(new ProgramResiduals(form).of(of(0, 0.9), of(0, 0)).primalResidual())
        .isCloseTo(0.05, within(1e-6));
  }

  @Test
  void aTinyRowIsMeasuredOnItsOwnScale() {
    ProblemData form = form(of(0), of(1e-12, 1e-12, INFINITY));
    assertThat(new ProgramResiduals(form).of(of(0), of(0)).primalResidual()).isEqualTo(0.5);
  }

  @Test
  void aPointFarOutDoesNotMakeAContradictionFeasible() {
    ProblemData form = form(of(0, 0), of(1, 1, -1, INFINITY), of(-INFINITY, 1, -1, 0));
    for (double far = 1; far < 1e30; far *= 10) {
      assertThat(new ProgramResiduals(form).of(of(far, far), of(0, 0)).primalResidual())
          .isGreaterThan(0.3);
    }
  }

  @Test
  void aViolationThatRoundingWouldHideIsSeen() {
    ProblemData form = form(of(0, 0, 0), of(0, 1, 1, -1, 0));
    assertThat(new ProgramResiduals(form).of(of(1e20, 1, 1e20), of(0)).primalResidual())
        .isEqualTo(0.5);
    assertThat(new ProgramResiduals(form).of(of(1e20, 0, 1e20), of(0)).primalResidual()).isZero();
  }

  @Test
  void aSmallReducedCostOnALargeVariableIsNotOptimal() {
    ProblemData form = form(of(1, -1 - 1e-9), of(0, 1, -1, INFINITY));
    ProgramResiduals standing = new ProgramResiduals(form).of(of(1e6 + 1e-3, 1e6), of(1));
    assertThat(standing.measurement().gap().orElseThrow()).isLessThan(1e-9);
    assertThat(standing.dualResidual()).isLessThan(1e-8);
    assertThat(standing.residual()).isGreaterThanOrEqualTo(1e-3);
  }

  @Test
  void anObjectiveBelowItsBoundIsAGap() {
    ProgramResiduals standing =
        new ProgramResiduals(form(of(1), of(4, 1, INFINITY))).of(of(2), of(1));
    assertThat(standing.measurement().gap()).hasValue(0.5);
  }

  @Test
  void aCertificateIsFoundUnderNoise() {
    ProblemData form =
        form(
            of(0, 0, 0),
            of(1, 1, -1, 0, INFINITY),
            of(-INFINITY, 1, -1, 0, 0),
            of(1, 0, 0, 1, INFINITY));
    assertThat(new FarkasCheck(form).farkas(of(5, -5, 1e-10)).orElseThrow().vector())
        .containsExactly(1, -1, 0);
    assertThat(new FarkasCheck(form).farkas(of(5, -4.999, 0))).isEmpty();
    assertThat(new FarkasCheck(form).farkas(of(-5, 5, 0))).isEmpty();
    assertThat(new FarkasCheck(form).farkas(of(Double.NaN, -5, 0))).isEmpty();
  }

  @Test
  void aDistantFeasibleSetIsNotEmpty() {
    ProblemData far = form(of(0, 0), of(0, 1, -1, 0), of(0, -1, 1, 0), of(1e10, 1, 0, INFINITY));
    assertThat(new FarkasCheck(far).farkas(of(0, 0, 1))).isEmpty();
    for (double noise = 1e-20; noise < 1; noise *= 10) {
      assertThat(new FarkasCheck(far).farkas(of(1, 1, noise))).isEmpty();
    }
    ProblemData chain =
        form(
            of(0, 0, 0),
            of(1, 1, 0, 0, INFINITY),
            of(0, -1e8, 1, 0, INFINITY),
            of(0, 0, -1e8, 1, INFINITY));
    assertThat(new FarkasCheck(chain).farkas(of(1, 1e-8, 1e-16))).isEmpty();
  }

  @Test
  void aRayMeetsNoLimitAndNoCurvature() {
    ProblemData open = form(of(-1, 0), of(-INFINITY, 1, -1, 3));
    assertThat(new FarkasCheck(open).ray(of(2, 2))).isPresent();
    assertThat(new FarkasCheck(open).ray(of(2, 1.999))).isEmpty();
    assertThat(new FarkasCheck(open).ray(of(0, 1))).isEmpty();
    assertThat(new FarkasCheck(form(of(-1), of(-INFINITY, 1e-12, 1))).ray(of(1))).isEmpty();
    Triplets slight = new Triplets();
    slight.add(0, 0, 1e-14);
    assertThat(
            new FarkasCheck(open.withObjective(slight.toMatrix(2, 2), open.c(), 0)).ray(of(2, 2)))
        .isEmpty();
  }

  @Test
  void probingFindsANegativeEigenvalue() {
    assertThat(probe(0.499)).isEqualTo(Convexity.Verdict.PRESUMED);
    assertThat(probe(0.501)).isEqualTo(Convexity.Verdict.NOT_CONVEX);
  }

  /** The least eigenvalue is about {@code 1 − 2·beside}. */
  private static Convexity.Verdict probe(double beside) {
    Triplets q = new Triplets();
    for (int i = 0; i < 2000; i++) {
      q.add(i, i, 1);
      q.add(i, (i + 1) % 2000, beside);
      q.add((i + 1) % 2000, i, beside);
    }
    return Site.onHost(Precision.F64, site -> Convexity.probe(q.toMatrix(2000, 2000), site));
  }
}
