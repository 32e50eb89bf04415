package org.fenchel.imaging;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/** Complex images as pairs of blocks: for each channel in turn, the real part and the imaginary. */
final class ComplexPlanes {
  private ComplexPlanes() {}

  /** Returns the channels with an imaginary part of zero. */
  static Tensor of(Tensor real) {
    Dense zero = Dense.onHost(real.shape(), real.precision());
    return Tensor.ofBlocks(
        real.blocks().stream().flatMap(plane -> Stream.of(plane, zero)).toList());
  }

  static Tensor realPart(Tensor z) {
    return Tensor.ofBlocks(
        IntStream.range(0, z.blocks().size() / 2)
            .mapToObj(channel -> z.blocks().get(2 * channel))
            .toList());
  }

  /** Returns the moduli of one channel. */
  static double[] moduli(Tensor z, int channel) {
    Dense re = Dense.blocksOf(z).get(2 * channel).toHost();
    Dense im = Dense.blocksOf(z).get(2 * channel + 1).toHost();
    double[] moduli = new double[re.length()];
    Arrays.setAll(moduli, i -> Math.sqrt(re.get(i) * re.get(i) + im.get(i) * im.get(i)));
    return moduli;
  }

  /** Returns the unitary Fourier transform of each channel of images like this real one. */
  static LinearOperator fourier(Tensor real) {
    return Operators.repeated(Operators.fourier(real.shape()), real.blocks().size());
  }
}
