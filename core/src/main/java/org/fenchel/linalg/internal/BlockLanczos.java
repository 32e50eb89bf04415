package org.fenchel.linalg.internal;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Workspace;

/**
 * The leading eigenvectors of {@code AᵀA} by the block Lanczos method, with full orthogonalisation
 * and thick restarts. The basis grows by the residuals of the Ritz pairs that have not converged.
 * All vectors are rows.
 */
public final class BlockLanczos {
  private static final int SPARE_VECTORS = 6;
  private static final int MAX_STEPS = 500;

  /** A pair has converged when its residual is this share of its value. */
  private static final double TOLERANCE = 1e-7;

  /** Or this share of the largest value, since rounding in the products leaves about as much. */
  private static final double ROUNDING = 1e-14;

  private final Workspace workspace;
  private final int wanted;
  private final int width;
  private final int block;
  private final BiConsumer<Dense, Dense> product;
  private final Dense basis;
  private final Dense images;
  private final Dense candidates;
  private final Dense spare;
  private final Dense small;
  private final Dense rotation;
  private final Dense spectrum;
  private final double[] values;
  private int size;

  /**
   * Prepares to find so many vectors of this length.
   *
   * @param normalProduct given the most rows of a block, returns what multiplies such a block by
   *     {@code AᵀA} into another
   */
  public BlockLanczos(
      int width,
      int wanted,
      IntFunction<BiConsumer<Dense, Dense>> normalProduct,
      Workspace workspace) {
    this.workspace = workspace;
    this.wanted = wanted;
    this.width = width;
    block = Math.min(width, wanted + SPARE_VECTORS);
    int capacity = (int) Math.min(width, Math.max(4L * block, 64));
    basis = zeros(capacity, width);
    images = zeros(capacity, width);
    candidates = zeros(block, width);
    spare = zeros(Math.min(capacity, 2 * block), width);
    small = zeros(capacity, capacity);
    rotation = zeros(capacity, capacity);
    spectrum = zeros(capacity, 1);
    values = new double[capacity];
    product = normalProduct.apply(block);
  }

  /** Returns the vectors, one after the other. */
  public double[] find() {
    SplittableRandom random = new SplittableRandom(1);
    double[] start = new double[candidates.length()];
    for (int i = 0; i < start.length; i++) {
      start[i] = random.nextDouble() - 0.5;
    }
    candidates.write(start);
    extend(block);
    Dense ritz = ritzPairs();
    for (int step = 0; step < MAX_STEPS && size < width; step++) {
      int open = residuals(ritz);
      if (open == 0) {
        break;
      }
      if (size + open > basis.rows() && basis.rows() < width) {
        restart(ritz.slice(0, Math.min(size, 2 * block)));
      }
      int added = extend(Math.min(open, width - size));
      ritz = ritzPairs();
      if (added == 0) {
        break;
      }
    }
    Dense leading = spare.slice(0, wanted);
    LongProducts.multiply(1, ritz.slice(0, wanted), basis.slice(0, size), false, 0, leading);
    return leading.toDoubleArray();
  }

  /** Returns the eigenvectors {@code S} of {@code V·AᵀA·Vᵀ}, and leaves its values. */
  private Dense ritzPairs() {
    Dense vectors = eigenOfProduct(basis.slice(0, size), images.slice(0, size));
    if (!Double.isFinite(values[0] * values[0])) {
      throw new IllegalArgumentException(
          "The features are too large for a singular value decomposition, or not finite.");
    }
    return vectors;
  }

  private Dense eigenOfProduct(Dense left, Dense right) {
    Shape square = Shape.of(left.rows(), left.rows());
    Dense matrix = small.view(0, square);
    Dense vectors = rotation.view(0, square);
    LongProducts.multiply(1, left, right, true, 0, matrix);
    Factorisations.eigen(matrix, spectrum.slice(0, left.rows()), vectors);
    spectrum.read(values);
    return vectors;
  }

  /** Makes candidates of the large residuals, and counts them, unless the wanted ones are small. */
  private int residuals(Dense ritz) {
    int count = Math.min(size, block);
    Dense top = ritz.slice(0, count);
    // r = s·V·AᵀA − θ·s·V
    LongProducts.multiply(1, top, basis.slice(0, size), false, 0, spare.slice(0, count));
    LongProducts.multiply(1, top, images.slice(0, size), false, 0, candidates.slice(0, count));
    int open = 0;
    for (int i = 0; i < count && (i < wanted || open > 0); i++) {
      Dense residual = candidates.slice(open, open + 1);
      residual.combine(1, candidates.slice(i, i + 1), -values[i], spare.slice(i, i + 1));
      double norm = residual.norm2();
      if (norm > TOLERANCE * Math.abs(values[i]) + ROUNDING * values[0]) {
        residual.scale(1 / norm, residual);
        open++;
      }
    }
    return open;
  }

  private void restart(Dense ritz) {
    Dense kept = spare.slice(0, ritz.rows());
    for (Dense vectors : List.of(basis, images)) {
      LongProducts.multiply(1, ritz, vectors.slice(0, size), false, 0, kept);
      vectors.slice(0, ritz.rows()).assign(kept);
    }
    size = ritz.rows();
  }

  /** Adds what is new in so many candidates to the basis, and returns the dimensions gained. */
  private int extend(int offered) {
    // The second pass removes what rounding left of the first.
    int count = orthonormalise(offered);
    count = count == 0 ? 0 : orthonormalise(count);
    if (count > 0) {
      Dense fresh = basis.slice(size, size + count);
      fresh.assign(candidates.slice(0, count));
      product.accept(fresh, images.slice(size, size + count));
      size += count;
    }
    return count;
  }

  private int orthonormalise(int count) {
    Dense c = candidates.slice(0, count);
    if (size > 0) {
      // C −= (C·Vᵀ)·V
      Dense overlap = small.view(0, Shape.of(count, size));
      LongProducts.multiply(1, c, basis.slice(0, size), true, 0, overlap);
      LongProducts.multiply(-1, overlap, basis.slice(0, size), false, 1, c);
    }
    // With C·Cᵀ = Uᵀ·Λ·U, the rows of Λ^(−½)·U·C are orthonormal.
    LongProducts.multiply(1, eigenOfProduct(c, c), c, false, 0, spare.slice(0, count));
    int rank = 0;
    for (; rank < count && values[rank] > 1e-14 * Math.max(1, values[0]); rank++) {
      c.slice(rank, rank + 1).scale(1 / Math.sqrt(values[rank]), spare.slice(rank, rank + 1));
    }
    return rank;
  }

  private Dense zeros(int rows, int columns) {
    Deadline.poll((long) rows * columns);
    return workspace.zeros(Shape.of(rows, columns), Precision.F64);
  }
}
