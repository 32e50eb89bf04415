package org.fenchel.kernel.internal.image;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.internal.Dense;

/**
 * The state of a primal-dual method for {@code g(u) + λ·Σ‖(∇u)ᵢ‖}, one array per channel.
 *
 * @param fit the data term {@code g}, whose data is {@code f}
 * @param exactData {@code f} in the caller's own precision, against which sums are measured
 * @param data {@code f} in the precision of the iterates
 * @param image the primal iterate {@code u}
 * @param field the dual iterate {@code p}: for each channel, one array per axis. Each is zero at
 *     the last index of its axis, as every iterate that starts so is.
 * @param groupSize how many consecutive arrays of the field share a norm
 * @param lambda the positive weight {@code λ}
 * @param firstWeight the factor in {@code ∇} on differences along the first axis
 */
public record TvArrays(
    PixelFit fit,
    List<Dense> exactData,
    List<Dense> data,
    List<Dense> image,
    List<Dense> field,
    int groupSize,
    double lambda,
    double firstWeight) {
  private static final int MOST_COLOURS = 4;

  /** Returns the number of axes of a channel. */
  public int rank() {
    return image.get(0).shape().rank();
  }

  /**
   * Returns whether a problem is an image with square pixels or a volume, and each norm takes one
   * difference or the whole gradients of some channels. Only those have such arrays.
   */
  public static boolean isRegular(int rank, double firstWeight, int groupSize) {
    return (rank == 3 || (rank == 2 && firstWeight == 1))
        && (groupSize == 1 || groupSize % rank == 0);
  }

  /** Returns how many consecutive channels are tied together by their norms. */
  public int coupledChannels() {
    return Math.max(1, groupSize / rank());
  }

  /** Splits the problem into its smallest independent subproblems. */
  public List<TvArrays> parts() {
    List<TvArrays> parts = new ArrayList<>();
    for (int from = 0; from < image.size(); from += coupledChannels()) {
      int to = from + coupledChannels();
      parts.add(
          new TvArrays(
              fit,
              exactData.subList(from, to),
              data.subList(from, to),
              image.subList(from, to),
              field.subList(rank() * from, rank() * to),
              groupSize,
              lambda,
              firstWeight));
    }
    return parts;
  }

  /**
   * Returns the parts whose sums are taken one by one: all the colours of a picture together, but
   * the pages of a stack separately, since together they may not fit the cache, and each may be too
   * small to split among threads.
   */
  public List<TvArrays> measuredParts() {
    return image.size() > MOST_COLOURS ? parts() : List.of(this);
  }
}
