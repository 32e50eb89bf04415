package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.internal.NpyReader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** Maps complex NumPy arrays to and from tensors of two blocks, real and imaginary. */
final class ComplexArrays {
  private static final int RUN = 1 << 12;

  private ComplexArrays() {}

  static Tensor read(Path file, InputStream in, long capacity) throws IOException {
    NpyReader reader = NpyReader.open(file, in, capacity);
    List<Long> axes = reader.header().shape();
    if (axes.size() != 2 && axes.size() != 3) {
      throw new InputException(
          file,
          "the array has shape "
              + reader.header().shapeText()
              + ", but (height, width) or (depth, height, width) is needed.");
    }
    NpyType type = reader.header().type();
    boolean floating = type.kind() == NpyType.Kind.FLOAT || type.kind() == NpyType.Kind.COMPLEX;
    Precision precision = floating && type.bytes() <= 4 ? Precision.F32 : Precision.F64;
    Extents size = NpyPlanes.extents(axes);
    ImageLimits.checkSize(file, size, 1, 2 * precision.bytes());
    // NaN is let through to be refused here, because the advice for a picture does not apply.
    Planes planes = new Planes(file, size, 2, false, precision, NanPolicy.KEPT);
    NpyPlanes.fill(reader, size, 1, 1, planes);
    Tensor parts =
        planes.pixels().reshape(Shape.of(axes.stream().mapToInt(Long::intValue).toArray()));
    String fault = Planes.firstNotFinite(parts);
    if (fault != null) {
      throw new InputException(file, fault + ". Store 0 where nothing was measured.");
    }
    return parts;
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
    String fault = Planes.firstNotFinite(Tensor.ofBlocks(List.of(real, imaginary)));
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
