package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.NanPolicy;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** Maps complex NumPy arrays to and from tensors of two blocks, real and imaginary. */
final class ComplexArrays {
  private static final int RUN = 1 << 12;

  private ComplexArrays() {}

  static Tensor read(Path file, InputStream in, InputSize length) throws IOException {
    NpyHeader array = NpyHeader.read(file, in);
    array.checkFits(file, length.atMost());
    List<Long> axes = array.shape();
    if (axes.size() != 2 && axes.size() != 3) {
      throw new InputException(
          file,
          "the array has shape "
              + array.shapeText()
              + ", but (height, width) or (depth, height, width) is needed.");
    }
    NpyType type = array.type();
    boolean floating = type.kind() == NpyType.Kind.FLOAT || type.kind() == NpyType.Kind.COMPLEX;
    SampleType kept = floating && type.bytes() <= 4 ? SampleType.FLOAT32 : SampleType.FLOAT64;
    Extents size = NpyPlanes.extents(axes);
    ImageHeader header = ImageHeader.plain(size, 2, kept);
    ImageLimits.checkSides(file, size);
    header.checkFits(file, 0);
    int bands = type.numbersPerElement();
    BandLayout unscaled =
        new BandLayout(
            kept, kept.bits(), bands, new DirectColours(bands), BandLayout.AlphaBand.NONE);
    Region all = size.region();
    Shape shape = axes.size() == 2 ? all.shape() : Shape.of(all.depth(), all.height(), all.width());
    try (StoredImage stored = new NpyPlanes(file, in, length, array, header, unscaled, List.of())) {
      List<Dense> parts =
          List.of(Dense.onHost(shape, kept.precision()), Dense.onHost(shape, kept.precision()));
      stored.fill(new Planes(file, header, NanPolicy.REFUSED_IN_COMPLEX, all, parts, null));
      return Tensor.ofBlocks(parts);
    }
  }

  static void write(Tensor parts, OutputFile output) throws IOException {
    List<Dense> blocks = Dense.blocksOf(parts);
    Shape shape = parts.shape();
    if (blocks.size() != 2 || shape.rank() < 2 || shape.rank() > 3 || shape.size() == 0) {
      throw new IllegalArgumentException(
          "A complex array needs two non-empty blocks of two or three axes, not " + parts + ".");
    }
    if (!String.valueOf(output.path()).toLowerCase(Locale.ROOT).endsWith(".npy")) {
      throw new InputException(
          output.path(), "only .npy holds complex numbers. End the name in .npy.");
    }
    Dense real = blocks.get(0).toHost();
    Dense imaginary = blocks.get(1).toHost();
    Extents size = Extents.of(shape);
    String fault =
        Planes.firstNotFinite(Tensor.ofBlocks(List.of(real, imaginary)), size, size.region());
    if (fault != null) {
      throw new InputException(output.path(), "not written, because " + fault + ".");
    }
    NpyWriter writer =
        NpyWriter.startComplex(output.stream(), parts.precision(), NpyPlanes.axes(shape));
    double[] run = new double[2 * RUN];
    int done = 0;
    while (done < shape.size()) {
      int count = Math.min(RUN, shape.size() - done);
      for (int i = 0; i < count; i++) {
        run[2 * i] = real.get(done + i);
        run[2 * i + 1] = imaginary.get(done + i);
      }
      writer.write(run, 0, 2 * count);
      done += count;
    }
  }
}
