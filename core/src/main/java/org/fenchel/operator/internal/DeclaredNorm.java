package org.fenchel.operator.internal;

import java.util.Optional;
import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** An operator with a norm bound, and perhaps a frame constant, that were declared. */
record DeclaredNorm(Operator inner, double normBound, double frameConstant) implements Operator {
  /** Allows for a matrix that was stored in {@code f32}. */
  private static final double TOLERANCE = 1e-6;

  /**
   * Enough for a start with a component of 1e-8 along the worst direction to show a tenth of the
   * error.
   */
  private static final int POWER_STEPS = 8;

  private static final double MARGIN = 10;

  /**
   * Returns a lower bound on the singular values of an operator that has passed the test for a
   * tight frame with this ν.
   */
  static double leastSingularValue(double nu) {
    return Math.sqrt(nu) * (1 - MARGIN * TOLERANCE);
  }

  /** Measures the {@code ν} of {@code KKᵀ = νI} on a random vector, and tests it from there. */
  static Operator tightFrame(Operator operator) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Operator placed = operator.placedIn(site);
          Tensor y = site.gaussian(operator.output(), new SplittableRandom(1));
          Tensor x = site.zeros(operator.input());
          Tensor back = site.zerosLike(y);
          placed.applyAdjoint(y, x);
          placed.apply(x, back);
          double nu = back.dot(y) / y.dot(y);
          if (nu == 0) {
            throw new IllegalArgumentException("The operator is no tight frame: it is zero.");
          }
          // Power iteration on KKᵀ/ν − I, since a random y dilutes an error in one direction by √n.
          double error = 0;
          for (int k = 0; k < POWER_STEPS && y.norm2() > 0 && error <= TOLERANCE; k++) {
            y.scale(1 / y.norm2(), y);
            placed.applyAdjoint(y, x);
            placed.apply(x, back);
            y.combine(1 / nu, back, -1, y);
            error = Math.max(error, y.norm2());
          }
          if (!(error <= TOLERANCE)) {
            throw new IllegalArgumentException(
                "The operator is no tight frame: KKᵀ is off a multiple of the identity by a share of "
                    + Arguments.show(error)
                    + ", above the tolerance "
                    + Arguments.show(TOLERANCE)
                    + ".");
          }
          return new DeclaredNorm(operator, Math.sqrt(nu) * (1 + MARGIN * error + 1e-15), nu);
        });
  }

  @Override
  public Space input() {
    return inner.input();
  }

  @Override
  public Space output() {
    return inner.output();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    inner.apply(x, out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    inner.applyAdjoint(y, out);
  }

  @Override
  public double leastGain() {
    return isometryConstant() > 0 ? leastSingularValue(isometryConstant()) : inner.leastGain();
  }

  /** A square tight frame is a multiple of an orthogonal matrix. */
  @Override
  public double isometryConstant() {
    return frameConstant > 0 && input().size() == output().size()
        ? frameConstant
        : inner.isometryConstant();
  }

  @Override
  public Optional<Matrix> matrix() {
    return inner.matrix();
  }

  @Override
  public long entries() {
    return inner.entries();
  }

  @Override
  public boolean isOnHost() {
    return inner.isOnHost();
  }

  @Override
  public boolean hasCirculantGram() {
    return inner.hasCirculantGram();
  }

  @Override
  public Operator placedIn(Site site) {
    return new DeclaredNorm(inner.placedIn(site), normBound, frameConstant);
  }
}
