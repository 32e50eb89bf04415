package org.fenchel.glm.internal.newton;

import java.util.function.Function;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.DeviceDesign;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.coordinate.ColumnQuadratic;
import org.fenchel.glm.internal.coordinate.GramQuadratic;
import org.fenchel.glm.internal.coordinate.HessianWeights;
import org.fenchel.glm.internal.coordinate.QuadraticModel;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/** Where {@link NewGlmnet} gets the quadratic model of a problem's loss. */
public interface ModelSource {
  /** Returns the model at the state's curvature, over the columns in some slots. */
  QuadraticModel load(NewtonState state, int[] members, double[] gradient, int size);

  /** Returns whether it has the Hessian of all rows as a matrix. */
  default boolean isExact() {
    return false;
  }

  /** Reads the columns of sparse data, for one problem. */
  final class OfColumns implements ModelSource {
    private final ColumnProducts products;
    private @Nullable HessianWeights curvature;
    private @Nullable ColumnQuadratic model;

    public OfColumns(GlmProblem problem, DesignMatrix design) {
      products = new ColumnProducts(design.columns(), problem.site.workspace(), problem.site);
    }

    @Override
    public ColumnQuadratic load(NewtonState state, int[] members, double[] gradient, int size) {
      if (model == null || curvature == null || curvature.means.length < size) {
        Dense weights = products.host.wrap(state.curvature);
        curvature = new HessianWeights(products, weights, false, members.length);
        model = new ColumnQuadratic(products, curvature);
      }
      curvature.update(members, size);
      model.load(members, gradient, size);
      return model;
    }

    ColumnProducts products() {
      return products;
    }
  }

  /**
   * Forms {@code XᵀDX}, so that a coordinate costs one of its rows. Problems take turns with it.
   */
  final class OfHessian implements ModelSource {
    private static final int ROWS_PER_FEATURE = 12;

    private final Function<NewtonState, Entries> hessian;
    private final GramQuadratic model;
    private final boolean exact;

    private interface Entries {
      double at(int j, int k);
    }

    private OfHessian(Function<NewtonState, Entries> hessian, int width, boolean exact, Site host) {
      this.hessian = hessian;
      this.exact = exact;
      model = new GramQuadratic(width, host);
    }

    /** Takes it from dense products with a sample of the rows. */
    public static OfHessian sampled(DeviceDesign matrix, Workspace workspace) {
      SampledHessian sampled = new SampledHessian(matrix, ROWS_PER_FEATURE, workspace);
      int width = matrix.design().width();
      double[] entries = new double[width * width];
      return new OfHessian(
          state -> {
            sampled.compute(state, entries);
            return (j, k) -> entries[j * width + k];
          },
          width,
          false,
          new Site(matrix.host(), Precision.F64));
    }

    /** Takes it from all rows, on the host. */
    public static OfHessian exact(GlmProblem problem, DesignMatrix design, NormalMatrix matrix) {
      return new OfHessian(
          state -> {
            matrix.compute(design.rows(), state);
            return (j, k) -> matrix.entries[Math.max(j, k)][Math.min(j, k)];
          },
          design.width(),
          true,
          problem.site);
    }

    @Override
    public QuadraticModel load(NewtonState state, int[] members, double[] gradient, int size) {
      Entries entries = hessian.apply(state);
      double[][] block = model.hessian(size, 0);
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size; b++) {
          block[a][b] = entries.at(members[a], members[b]);
        }
      }
      model.load(gradient, size);
      return model;
    }

    @Override
    public boolean isExact() {
      return exact;
    }
  }
}
