package org.fenchel.operator.internal.transform;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Filters;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.Border;
import org.fenchel.operator.internal.Adjoint;
import org.fenchel.operator.internal.Chain;
import org.fenchel.operator.internal.Operator;

/**
 * Direct convolution, {@code out[i] = Σₖ taps[k]·x[i + origin − k]}. With one tap it is a window: a
 * crop, whose adjoint pads with zeros.
 */
public final class Convolution implements Operator {
  /** Up to this many non-zero taps, direct convolution is faster than two FFTs. */
  private static final int DIRECT_TAPS = 64;

  private final Shape from;
  private final Shape to;
  private final Dense taps;
  private final Dense flipped;
  private final int[] origin;
  private final int[] adjointOrigin;
  private final boolean periodic;
  private final double normBound;

  private Convolution(
      Shape from, Shape to, Dense taps, Dense flipped, int[] origin, boolean periodic) {
    this.from = from;
    this.to = to;
    this.taps = taps;
    this.flipped = flipped;
    this.origin = origin;
    this.adjointOrigin =
        NdIndex.perAxis(from, axis -> taps.shape().extent(axis) - 1 - origin[axis]);
    this.periodic = periodic;
    this.normBound = taps.norm1();
  }

  static Convolution direct(Shape from, Shape to, Dense taps, int[] origin, boolean periodic) {
    Dense flipped = Dense.onHost(taps.shape(), Precision.F64);
    for (int i = 0; i < taps.length(); i++) {
      flipped.set(i, taps.get(taps.length() - 1 - i));
    }
    return new Convolution(from, to, taps, flipped, origin, periodic);
  }

  /** Returns the part of an array with the given shape, from an offset on. */
  public static Operator window(Shape from, Shape to, int[] offset) {
    return direct(
        from,
        to,
        Dense.wrap(new double[] {1}, Shape.of(NdIndex.perAxis(from, axis -> 1))),
        offset,
        false);
  }

  /** Returns the faster form of a convolution. */
  public static Operator of(Shape shape, Dense kernel, Border border) {
    Shape size = kernel.shape();
    boolean valid = border == Border.VALID;
    if (size.rank() != shape.rank()
        || (valid
            && IntStream.range(0, shape.rank())
                .anyMatch(axis -> size.extent(axis) > shape.extent(axis)))) {
      throw new IllegalArgumentException(
          "A kernel of " + size + " does not fit an array of " + shape + ".");
    }
    int[] origin =
        NdIndex.perAxis(shape, axis -> valid ? size.extent(axis) - 1 : size.extent(axis) / 2);
    Shape result =
        valid ? Shape.of(NdIndex.perAxis(shape, axis -> shape.extent(axis) - origin[axis])) : shape;
    if (Arrays.stream(kernel.toDoubleArray()).filter(tap -> tap != 0).count() <= DIRECT_TAPS) {
      return direct(shape, result, kernel, origin, border == Border.PERIODIC);
    }
    if (border == Border.PERIODIC) {
      return new Circulant(shape, kernel, origin);
    }
    // On a grid this large, nothing that wraps round reaches the result.
    Shape grid =
        Shape.of(
            NdIndex.perAxis(
                shape,
                axis ->
                    Fourier.fastSize(shape.extent(axis) + (valid ? 0 : size.extent(axis) / 2))));
    int[] corner = new int[shape.rank()];
    return Chain.of(
        window(grid, result, corner),
        Chain.of(new Circulant(grid, kernel, origin), Adjoint.of(window(grid, shape, corner))));
  }

  @Override
  public Space input() {
    return Space.of(from);
  }

  @Override
  public Space output() {
    return Space.of(to);
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    Filters.convolve(Dense.of(x), taps, origin, periodic, Dense.of(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    Filters.convolve(Dense.of(y), flipped, adjointOrigin, periodic, Dense.of(out));
  }

  /** Young's inequality, which is tight for a blur. */
  @Override
  public double normBound() {
    return normBound * (1 + 1e-12);
  }

  @Override
  public boolean hasCirculantGram() {
    return periodic;
  }

  @Override
  public Operator placedIn(Site site) {
    return new Convolution(
        from, to, Dense.of(site.place(taps)), Dense.of(site.place(flipped)), origin, periodic);
  }
}
