package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyReader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.jspecify.annotations.Nullable;

/** Maps images to and from NumPy arrays of shape (H, W) or (D, H, W), with or without colour. */
final class NpyImages {
  /** An array at least this large in two axes and 4 in the last is likelier RGBA than a stack. */
  private static final int PICTURE_SIDE = 16;

  private NpyImages() {}

  /**
   * Reads an image or a stack.
   *
   * @param expected a shape whose last axis is not colour, should the array have exactly that shape
   */
  static Image read(
      Path file, InputStream in, long capacity, NanPolicy holes, @Nullable Shape expected)
      throws IOException {
    NpyReader reader = NpyReader.open(file, in, capacity);
    NpyHeader header = reader.header();
    SampleType type = sampleType(file, header.type());
    List<Long> shape = header.shape();
    boolean colourAxis =
        endsInColour(shape) && (expected == null || !NpyPlanes.axes(expected).equals(shape));
    int rank = colourAxis ? shape.size() - 1 : shape.size();
    if (rank == 0 || rank > 3) {
      throw new InputException(
          file,
          "an array of shape "
              + header.shapeText()
              + " is not one image or stack. Save it as (height, width) or (depth, height, width),"
              + " with a last axis of 3 for colour.");
    }
    int channels = colourAxis ? shape.get(rank).intValue() : 1;
    Extents size = NpyPlanes.extents(shape.subList(0, rank));
    ImageLimits.checkSize(file, size, 1, channels * type.precision().bytes());
    Planes planes = new Planes(file, size, channels, false, type.precision(), holes);
    double white = header.type().kind() == NpyType.Kind.BOOLEAN ? 1 : type.white();
    NpyPlanes.fill(reader, size, channels, white, planes);
    return new Image(planes.pixels(), type, null, Metadata.NONE, warnings(header, type, size));
  }

  static List<String> write(Image image, OutputStream out) throws IOException {
    boolean wide =
        image.pixels().precision() == Precision.F64 || image.sampleType() == SampleType.FLOAT64;
    SampleType type = wide ? SampleType.FLOAT64 : SampleType.FLOAT32;
    List<Long> shape = NpyPlanes.axes(image.pixels().shape());
    // A grey stack that is 1 or 3 pixels wide needs its colour axis, or the width would pass for
    // it.
    if (image.channels() > 1 || endsInColour(shape)) {
      shape.add((long) image.channels());
    }
    NpyWriter writer = NpyWriter.start(out, type.precision(), shape);
    OutputSamples samples = new OutputSamples(image, ImageFormat.NPY, type);
    for (int count = samples.next(); count > 0; count = samples.next()) {
      writer.write(samples.run(), 0, count);
    }
    return samples.warnings();
  }

  private static SampleType sampleType(Path file, NpyType type) throws InputException {
    return switch (type.kind()) {
      case BOOLEAN, UNSIGNED -> SampleType.integer(8 * type.bytes(), false);
      case SIGNED -> SampleType.integer(8 * type.bytes(), true);
      case FLOAT -> type.bytes() == 8 ? SampleType.FLOAT64 : SampleType.FLOAT32;
      case COMPLEX ->
          throw new InputException(
              file,
              "the array is complex, but an image is real. If it is k-space, use ImageFiles.readComplex();"
                  + " otherwise save its magnitude or real part.");
    };
  }

  private static boolean endsInColour(List<Long> shape) {
    int rank = shape.size();
    return rank >= 3 && (shape.get(rank - 1) == 1 || shape.get(rank - 1) == 3);
  }

  private static List<String> warnings(NpyHeader header, SampleType type, Extents size) {
    List<String> warnings = new ArrayList<>();
    // NumPy picks 64-bit integers by default, for values that are nowhere near their maximum.
    if (type == SampleType.INT64 || type == SampleType.UINT64) {
      warnings.add(
          "The array holds 64-bit integers, which are divided by their maximum of about 1e19."
              + " Save it as uint8, uint16 or float for a more useful scale.");
    }
    if (header.shape().size() == 3
        && size.width() == 4
        && Math.min(size.depth(), size.height()) >= PICTURE_SIDE) {
      warnings.add(
          "The array of shape "
              + header.shapeText()
              + " is taken as "
              + size.description()
              + ". If it is a picture with alpha, save only its first three channels.");
    }
    return warnings;
  }
}
