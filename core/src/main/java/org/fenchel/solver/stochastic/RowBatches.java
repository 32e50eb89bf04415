package org.fenchel.solver.stochastic;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;

/**
 * Batches of a loss of a matrix's rows, {@code Σ ℓᵢ(⟨aᵢ, x⟩)}. A component's gradient is a multiple
 * of its row, so one number per row is all that needs storing.
 */
final class RowBatches extends MiniBatches {
  private static final int SLAB = 1024;

  private final Term term;
  private final Site site;
  private final Matrix a;
  private final Oracle loss;
  private final Indices rows;
  private final Dense margins;
  private final Dense slopes;
  private final Dense table;

  /** The loss's data, such as labels, and the arrays through which it sees one batch of them. */
  private final List<Dense> data = new ArrayList<>();

  private final List<Dense> windows = new ArrayList<>();

  RowBatches(Term term, Matrix a, Sampling sampling, Site site) {
    super(a.rows(), false, sampling);
    this.term = term;
    this.site = site;
    this.a = a;
    this.rows = site.workspace().indices(size);
    this.margins = site.zeros(size);
    this.slopes = site.zeros(size);
    this.table = site.zeros(count);
    this.loss =
        term.function()
            .placedIn(
                new Site(site.workspace(), site.precision()) {
                  @Override
                  public Tensor place(Tensor all) {
                    data.add(Dense.of(site.place(all)));
                    windows.add(site.zeros(size));
                    return windows.get(windows.size() - 1);
                  }
                });
  }

  @Override
  void draw() {
    super.draw();
    rows.write(order, size);
    for (int i = 0; i < data.size(); i++) {
      RowProducts.gather(data.get(i), rows, windows.get(i));
    }
  }

  @Override
  double smoothness() {
    double single = count * term.function().smoothness() * longestRow();
    if (size == 1 || Double.isInfinite(single)) {
      return single;
    }
    double noise = (count - size) / (size * (count - 1.0));
    return noise * single + (1 - noise) * term.whole().smoothness();
  }

  /** Returns the largest squared norm of a row. */
  private double longestRow() {
    try (Workspace scope = site.workspace().scope()) {
      Site here = new Site(scope, site.precision());
      Dense ones = here.zeros(a.columns());
      Dense norms = here.zeros(count);
      ones.fill(1);
      if (a instanceof Csr sparse) {
        Dense squares = here.zeros(sparse.values().length());
        squares.multiply(sparse.values(), sparse.values());
        Products.sparse(
            1,
            new Csr(count, a.columns(), sparse.rowStarts(), sparse.columnIndices(), squares),
            ones,
            0,
            norms);
      } else {
        Dense slab = here.zeros(Math.min(SLAB, count), a.columns());
        for (int from = 0; from < count; from += SLAB) {
          Dense part = ((Dense) a).slice(from, Math.min(count, from + SLAB));
          Dense squares = slab.slice(0, part.rows());
          squares.multiply(part, part);
          Products.gemv(1, squares, false, ones, 0, norms.slice(from, from + part.rows()));
        }
      }
      return norms.normInfinity();
    }
  }

  @Override
  void gradient(Tensor x, Tensor out) {
    differentiate(x);
    spread(slopes, out);
  }

  @Override
  void gradientChange(Tensor x, Tensor out) {
    differentiate(x);
    RowProducts.gather(table, rows, margins);
    RowProducts.scatter(slopes, rows, table);
    margins.combine(1, slopes, -1, margins);
    spread(margins, out);
  }

  private void differentiate(Tensor x) {
    RowProducts.times(a, rows, Dense.of(x), margins);
    loss.gradient(margins, slopes);
  }

  /** The term is a sum, so as a mean its components are {@code n} times a row's loss. */
  private void spread(Dense coefficients, Tensor out) {
    out.fill(0);
    RowProducts.addScaled((double) count / size, a, rows, coefficients, Dense.of(out));
  }
}
