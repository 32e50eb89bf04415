package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.fenchel.data.internal.DenseRows;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Cholesky factors of sampled Hessians, for problems with few enough columns.
 *
 * <p>All start with one factor, which undoes the scales and correlations of the features. A problem
 * gets a new one of its own once its products since the last have cost more than that does.
 */
final class Preconditioners {
  /** A sample of so many rows for each feature is the least that preconditions well. */
  static final int ROWS_PER_FEATURE = 4;

  /** A new factor saves only some of the products to come. */
  private static final double PAYBACK = 2;

  /** The factors may always take so many elements, and otherwise half as many as the data. */
  private static final long FREE_ELEMENTS = 1 << 22;

  private final SampledHessian hessian;
  private final Workspace host;
  private final int width;
  private final Dense shared;
  private final @Nullable Dense[] own;
  private final double[] spent;
  private final boolean roomForOwn;
  private final Workspace workspace;

  /** For a GPU, the inverse of each factor, since a triangular solve would not keep it busy. */
  private final IdentityHashMap<Dense, Dense> inverses = new IdentityHashMap<>();

  private final Set<Dense> sent = Collections.newSetFromMap(new IdentityHashMap<>());
  private @Nullable Dense halfSolved;
  private boolean started;

  Preconditioners(DenseRows matrix, int problems, int rowsPerFeature, Workspace workspace) {
    hessian = new SampledHessian(matrix, rowsPerFeature, workspace);
    this.workspace = workspace;
    host = matrix.host();
    width = matrix.design().width();
    shared = host.zeros(Shape.of(width, width), Precision.F64);
    own = new Dense[problems];
    spent = new double[problems];
    roomForOwn =
        (long) problems * width * width
            <= Math.max(FREE_ELEMENTS, (long) matrix.design().count() * width / 2);
  }

  /** Notes the cost of a product with a problem's Hessian, in the flops of a square GEMM. */
  void charge(NewtonState state, double flops) {
    spent[state.slot] += flops;
  }

  /** Renews the factors that are due. */
  void update(List<NewtonState> states) {
    if (!started) {
      started = true;
      factor(states.get(0), shared);
      return;
    }
    for (NewtonState state : states) {
      // Cholesky's method runs at about a tenth of the speed of a product.
      if (spent[state.slot] < PAYBACK * (hessian.flops(state) + 3 * Math.pow(width, 3))) {
        continue;
      }
      if (own.length == 1 || !roomForOwn) {
        factor(state, shared);
        Arrays.fill(spent, 0);
      } else {
        Dense factor = own[state.slot];
        factor = factor != null ? factor : host.zeros(shared.shape(), Precision.F64);
        own[state.slot] = factor;
        factor(state, factor);
        spent[state.slot] = 0;
      }
    }
  }

  private void factor(NewtonState state, Dense factor) {
    sent.remove(factor);
    double[] entries = factor.doubles();
    for (double damping = 0; ; damping = Math.max(1e-4, 100 * damping)) {
      hessian.compute(state, entries);
      for (int j = 0; j < width; j++) {
        entries[j * width + j] = 1 + (1 + damping) * entries[j * width + j];
      }
      if (Factorisations.cholesky(factor)) {
        return;
      }
      if (damping >= 1) {
        Arrays.fill(entries, 0);
        for (int j = 0; j < width; j++) {
          entries[j * width + j] = 1;
        }
        return;
      }
    }
  }

  /** Sets the image to the preconditioned residual. Problems may do so side by side. */
  void apply(NewtonState state) {
    Dense factor = own[state.slot];
    Dense image = Dense.of(state.cg().image);
    image.assign(state.cg().r);
    Factorisations.solveCholesky(factor != null ? factor : shared, image);
  }

  /** Does the same for vectors on a GPU, as {@code L⁻ᵀ·L⁻¹·r}. */
  void applyOnDevice(NewtonState state) {
    Dense factor = Objects.requireNonNullElse(own[state.slot], shared);
    Dense inverse =
        inverses.computeIfAbsent(factor, unused -> workspace.zeros(shared.shape(), Precision.F64));
    if (sent.add(factor)) {
      Dense onHost = new Site(host, Precision.F64).identity(width);
      Factorisations.solveTriangular(factor, true, false, onHost);
      inverse.send(onHost);
    }
    halfSolved = halfSolved != null ? halfSolved : workspace.zeros(Shape.of(width), Precision.F64);
    Products.gemv(1, inverse, false, Dense.of(state.cg().r), 0, halfSolved);
    Products.gemv(1, inverse, true, halfSolved, 0, Dense.of(state.cg().image));
  }
}
