package org.fenchel.regression.completion;

import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;

/**
 * Follows the leading singular vectors of the misfit outside the spans of the factors, by a
 * subspace iteration that goes on from one step of the solve to the next. The matrix changes at
 * every step, which would void a Krylov basis, so this keeps one block and improves it by a few
 * products.
 */
final class SubspaceIteration {
  static final int WIDTH = 16;

  private static final int ROUNDS = 2;
  private static final long SEED = 1;

  /** A trace of noise replaces the directions that the factors take over. */
  private static final double NOISE = 1e-6;

  private static final double NEGLIGIBLE = 1e-14;

  private final ResidualMatrix misfit;
  private final Dense noise;
  private final Dense next;
  private final Dense right;
  private final Dense left;
  private final Dense gram;
  private final Dense rotation;
  private final Dense spectrum;

  /** The left vectors, then the right ones. */
  private final Dense vectors;

  private final double[] onHost;
  private final double[] squares = new double[WIDTH];
  private final double[] small = new double[WIDTH * WIDTH];
  private boolean downloaded;

  SubspaceIteration(ResidualMatrix misfit, Workspace workspace) {
    this.misfit = misfit;
    Site site = new Site(workspace, Precision.F64);
    noise =
        Dense.of(
            site.gaussian(Space.of(Shape.of(misfit.columns(), WIDTH)), new SplittableRandom(SEED)));
    noise.scale(1 / noise.norm2(), noise);
    next = site.zeros(misfit.columns(), WIDTH);
    right = site.zeros(misfit.columns(), WIDTH);
    left = site.zeros(misfit.rows(), WIDTH);
    gram = site.zeros(WIDTH, WIDTH);
    rotation = site.zeros(WIDTH, WIDTH);
    spectrum = site.zeros(WIDTH);
    vectors = site.zeros(misfit.rows() + misfit.columns(), WIDTH);
    onHost = new double[vectors.length()];
  }

  /** Improves the vectors, and returns the largest singular value found. It is an underestimate. */
  double search(Factors factors) {
    for (int round = 0; round < ROUNDS; round++) {
      // Z = (RᵀR − shift)·Q. Centring the unwanted part of the spectrum on 0 doubles the rate.
      next.assign(right);
      Products.sparse(1, misfit.transposed(), left, -0.4 * Math.max(0, squares[WIDTH - 1]), next);
      Deadline.poll(2L * WIDTH * misfit.entries());
      double size = next.norm2();
      next.combine(size > 0 ? 1 / size : 0, next, size > 0 ? NOISE : 1, noise);
      factors.deflate(next, false);
      // Q = an orthonormal basis of Z
      diagonalise(next);
      rotation.read(small);
      for (int i = 0; i < small.length; i++) {
        double square = squares[i / WIDTH];
        small[i] =
            square > NEGLIGIBLE * squares[0] && square > 0 ? small[i] / Math.sqrt(square) : 0;
      }
      rotation.write(small);
      Products.gemm(1, next, false, rotation, true, 0, right);
      // W = RQ, whose singular values are the estimates
      Products.sparse(1, misfit.matrix(), right, 0, left);
      Deadline.poll(2L * WIDTH * misfit.entries());
      factors.deflate(left, true);
      diagonalise(left);
    }
    downloaded = false;
    return Math.sqrt(Math.max(0, squares[0]));
  }

  private void diagonalise(Dense block) {
    Products.gemm(1, block, true, block, false, 0, gram);
    Factorisations.eigen(gram, spectrum, rotation);
    spectrum.read(squares);
  }

  int countAbove(double level) {
    int count = 0;
    while (count < WIDTH && squares[count] > level * level) {
      count++;
    }
    return count;
  }

  /** Copies a pair of singular vectors: the left one, then the right one. */
  void copy(int k, double[] component) {
    int rows = misfit.rows();
    if (!downloaded) {
      Products.gemm(1, left, false, rotation, true, 0, vectors.slice(0, rows));
      Products.gemm(1, right, false, rotation, true, 0, vectors.slice(rows, component.length));
      vectors.read(onHost);
      downloaded = true;
    }
    double value = Math.sqrt(squares[k]);
    for (int i = 0; i < component.length; i++) {
      component[i] = onHost[i * WIDTH + k] / (i < rows ? value : 1);
    }
  }
}
