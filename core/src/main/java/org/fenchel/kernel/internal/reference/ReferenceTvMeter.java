package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;

/** The sums of a duality gap, pixel by pixel. */
final class ReferenceTvMeter implements TvMeter {
  private final TvArrays arrays;
  private final Margins margins;
  private final Shape shape;
  private final int[] strides;

  ReferenceTvMeter(TvArrays arrays, Margins margins) {
    this.arrays = arrays;
    this.margins = margins;
    shape = arrays.image().get(0).shape();
    strides = NdIndex.perAxis(shape, shape::stride);
  }

  @Override
  public Sums sums(PixelFit bounding, double scale) {
    int rank = shape.rank();
    double fit = 0;
    double variation = 0;
    double dual = 0;
    double largestSquare = 0;
    double largest = 0;
    double least = 0;
    for (int i = 0; i < shape.size(); i++) {
      double gradient = 0;
      double field = 0;
      for (int channel = 0; channel < arrays.image().size() && isMeasured(i); channel++) {
        double u = pixel(channel, i);
        double y = 0;
        for (int axis = 0; axis < rank; axis++) {
          int at = i / strides[axis] % shape.extent(axis);
          double weight = axis == 0 ? arrays.firstWeight() : 1;
          Dense p = arrays.field().get(rank * channel + axis);
          y += scale * weight * (p.get(i) - (at > 0 ? p.get(i - strides[axis]) : 0));
          double difference =
              at + 1 < shape.extent(axis) ? weight * (pixel(channel, i + strides[axis]) - u) : 0;
          gradient += difference * difference;
          field += p.get(i) * p.get(i);
          if ((rank * channel + axis + 1) % arrays.groupSize() == 0) {
            variation += Math.sqrt(gradient);
            largestSquare = Math.max(largestSquare, field);
            gradient = 0;
            field = 0;
          }
        }
        double f = arrays.exactData().get(channel).get(i);
        fit += ReferenceLosses.value(arrays.fit(), f, u);
        dual -= ReferenceLosses.conjugate(bounding, f, y);
        largest = Math.max(largest, y);
        least = Math.min(least, y);
      }
    }
    double norm = Math.sqrt(largestSquare);
    return arrays.fit().isPlain() && bounding.isPlain()
        ? new Sums(fit, variation, dual, norm, 0, 0)
        : new Sums(fit, variation, dual, norm, largest, Math.max(largest, -least));
  }

  private double pixel(int channel, int i) {
    return ReferenceLosses.project(
        arrays.fit(), arrays.exactData().get(channel).get(i), arrays.image().get(channel).get(i));
  }

  private boolean isMeasured(int i) {
    int rank = shape.rank();
    int height = shape.extent(rank - 2);
    int row = i / strides[rank - 2] % height;
    int slice = i / strides[rank - 2] / height;
    return row >= margins.above()
        && row < height - margins.below()
        && slice >= margins.before()
        && slice < (rank == 3 ? shape.extent(0) : 1) - margins.behind();
  }
}
