package org.fenchel.svm;

import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.internal.dual.KernelValues;

/** The dot products among all points, from which the kernel matrix follows for any {@code γ}. */
final class DotProducts {
  private final Dense norms;
  private final Dense dots;
  private final StoredValues values;

  DotProducts(Points points, double depth, int threads, Workspace workspace) {
    Shape square = Shape.of(points.count(), points.count());
    norms = points.squaredNorms();
    dots = workspace.zeros(square, points.precision());
    values = new StoredValues(workspace.zeros(square, points.precision()), threads, workspace);
    Gram gram = workspace.kernels().gram(SvmKernel.linear().formula(), points, points, workspace);
    Indices all = workspace.place(Ranges.of(0, points.count()));
    gram.selectColumns(all);
    LongProducts.forEach(
        points.count(),
        (double) points.count() * depth,
        (from, to) -> gram.compute(all.slice(from, to), dots.slice(from, to)));
  }

  /** Returns a kernel's values. The next call overwrites them. */
  KernelValues apply(SvmKernel kernel) {
    values.matrix().assign(dots);
    values
        .workspace()
        .kernels()
        .grams(dots.precision())
        .applyFormula(kernel.formula(), norms, norms, values.matrix());
    return values;
  }
}
