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
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Precision;

/** Maps images to and from NumPy arrays of shape (H, W) or (D, H, W), with or without colour. */
final class NpyImages {
  /** An array at least this large in two axes and 4 in the last is likelier RGBA than a stack. */
  private static final int PICTURE_SIDE = 16;

  private NpyImages() {}

  /**
   * Opens an image or a stack.
   *
   * @param expected axes of which the last is not colour, should the array have exactly those
   * @param whole whether there must be room for the planes of the whole image
   */
  static StoredImage open(
      Path file, InputStream in, InputSize length, List<Long> expected, boolean whole)
      throws IOException {
    NpyHeader header = NpyHeader.read(file, in);
    header.checkFits(file, length.atMost());
    SampleType type = sampleType(file, header.type());
    List<Long> shape = header.shape();
    boolean colourAxis = endsInColour(shape) && !expected.equals(shape);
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
    ImageLimits.checkSides(file, size);
    ImageHeader image = ImageHeader.plain(size, channels, type);
    if (whole) {
      image.checkFits(file, 0);
    }
    int bits = header.type().kind() == NpyType.Kind.BOOLEAN ? 1 : type.bits();
    BandLayout layout =
        new BandLayout(
            type, bits, channels, new DirectColours(channels), BandLayout.AlphaBand.NONE);
    return new NpyPlanes(file, in, length, header, image, layout, warnings(header, type, size));
  }

  /** Returns the type that holds a solution of this precision, and the source, without rounding. */
  static SampleType storedType(ImageHeader image, Precision precision) {
    boolean wide = precision == Precision.F64 || image.sampleType() == SampleType.FLOAT64;
    return wide ? SampleType.FLOAT64 : SampleType.FLOAT32;
  }

  static int headerBytes(ImageHeader image, SampleType type) {
    return NpyWriter.headerBytes(type.precision(), shape(image));
  }

  static SampleWriter start(ImageHeader image, SampleType type, OutputStream out)
      throws IOException {
    NpyWriter writer = NpyWriter.start(out, type.precision(), shape(image));
    return new SampleWriter() {
      @Override
      public void write(double[] samples, int count) throws IOException {
        writer.write(samples, 0, count);
      }

      @Override
      public void finish() {}
    };
  }

  private static List<Long> shape(ImageHeader image) {
    List<Long> shape = NpyPlanes.axes(image.extents());
    // Without a colour axis, the width of a grey stack would pass for one if it were 1 or 3.
    if (image.channels() > 1 || endsInColour(shape)) {
      shape.add((long) image.channels());
    }
    return shape;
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
