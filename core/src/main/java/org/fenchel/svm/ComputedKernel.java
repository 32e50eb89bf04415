package org.fenchel.svm;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.dual.ExactKernel;
import org.fenchel.svm.internal.dual.KernelValues;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.fenchel.svm.internal.kernel.PointBatch;

/** Kernel values that come from the points' features when they are needed. */
final class ComputedKernel implements KernelSource {
  private final Samples samples;
  private final SvmKernel kernel;
  private final FeatureSpace space;
  private final Precision precision;
  private final double largestCost;

  ComputedKernel(Samples samples, SvmKernel kernel, double largestCost, Options options) {
    this.samples = samples;
    this.kernel = kernel;
    this.largestCost = largestCost;
    space = new FeatureSpace(samples, kernel.formula(), options.threads());
    double squaredNorm = space.squaredRadius();
    precision = options.precision().orElse(space.precisionFor(squaredNorm, largestCost));
    double limit = (precision == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE) / 8;
    if (!(Math.max(squaredNorm, kernel.formula().sensitivity(squaredNorm)) < limit)) {
      throw new IllegalArgumentException(
          "Kernel values overflow " + precision + ". Scale the features to about -1 to 1.");
    }
  }

  @Override
  public boolean isConvex() {
    return kernel.isPositiveSemidefinite();
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public boolean isHostCode() {
    return !space.usesDotProducts();
  }

  double largestCost() {
    return largestCost;
  }

  FeatureSpace space() {
    return space;
  }

  @Override
  public KernelValues place(int[] rows, Workspace workspace) {
    Points points = space.place(samples, rows, precision, workspace);
    return new KernelValues() {
      @Override
      public Gram newGram(Workspace user) {
        return space.gram(points, points, user);
      }

      @Override
      public Precision precision() {
        return precision;
      }

      /** Any number of the linear kernel's rows cost one pass. */
      @Override
      public double entryCost() {
        return kernel.hasGamma() ? space.skippingCost() : 0;
      }

      @Override
      public boolean isStored() {
        return false;
      }
    };
  }

  /** Computes all dot products, if they serve the kernel and two such matrices fit the memory. */
  Optional<DotProducts> dotProducts(int[] rows, long bytes, int threads, Workspace workspace) {
    double entries = Math.pow(rows.length, 2);
    boolean fits = 2 * entries * precision.bytes() <= bytes && entries < Shape.MAX_SIZE;
    // A GPU computes kernel values faster than it could be sent them.
    return fits && space.usesDotProducts() && workspace.isOnHost()
        ? Optional.of(
            new DotProducts(
                space.place(samples, rows, precision, workspace),
                space.entryCost(),
                threads,
                workspace))
        : Optional.empty();
  }

  @Override
  public ExactKernel exact(int[] rows, KernelValues placed, Workspace workspace) {
    PointBatch batch = PointBatch.square(space, Precision.F64, workspace);
    return new ExactKernel() {
      @Override
      public double entryError() {
        return space.entryError();
      }

      @Override
      public int depth() {
        return (int) space.entryCost();
      }

      @Override
      public OptionalDouble linearRadius() {
        return kernel.hasGamma()
            ? OptionalDouble.empty()
            : OptionalDouble.of(Math.sqrt(space.squaredRadius()));
      }

      @Override
      public Among among(int[] points) {
        int[] chosen = new int[points.length];
        for (int k = 0; k < points.length; k++) {
          chosen[k] = rows[points[k]];
        }
        return new Among(batch.load(samples, chosen).gram(), Ranges.of(0, points.length));
      }

      @Override
      public void close() {
        batch.close();
      }
    };
  }

  @Override
  public SparseMatrix supportVectors(int[] rows) {
    return RowCursor.select(samples, rows);
  }
}
