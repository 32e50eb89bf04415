package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyReader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Precision;

/** Maps images to and from NumPy arrays of shape (H, W) or (H, W, 3). */
final class NpyImages {
  private static final int RUN = 1 << 12;

  private NpyImages() {}

  static Image read(Path file, InputStream in, long capacity) throws IOException {
    NpyReader reader = NpyReader.open(file, in, capacity);
    NpyHeader header = reader.header();
    SampleType type = sampleType(file, header.type());
    int channels = channels(file, header);
    List<Long> shape = header.shape();
    long height = shape.size() == 1 ? 1 : shape.get(0);
    long width = shape.get(shape.size() == 1 ? 0 : 1);
    Limits.checkSize(file, width, height, 1, channels * type.precision().bytes());

    // Fortran order stores one transposed plane after another; C order interleaves the channels.
    boolean fortran = header.fortranOrder();
    int rowLength = (int) (fortran ? height : width);
    int rows = (int) (fortran ? width : height);
    int interleaved = fortran ? 1 : channels;
    Orientation orientation = fortran ? Orientation.TRANSPOSE : Orientation.UPRIGHT;
    Planes planes = new Planes(file, rowLength, rows, channels, type.precision(), orientation);
    double white = header.type().kind() == NpyType.Kind.BOOLEAN ? 1 : type.white();
    double[] samples = new double[RUN * interleaved];
    for (int plane = 0; plane < channels; plane += interleaved) {
      for (int y = 0; y < rows; y++) {
        int x = 0;
        while (x < rowLength) {
          int count = Math.min(RUN, rowLength - x);
          reader.read(samples, 0, count * interleaved);
          for (int c = 0; c < interleaved; c++) {
            planes.put(plane + c, x, y, count, samples, c, interleaved, white);
          }
          x += count;
        }
      }
    }
    reader.finish();
    return new Image(planes.first(channels), type, null, Metadata.NONE, warnings(type));
  }

  static List<String> write(Image image, OutputStream out) throws IOException {
    boolean wide =
        image.pixels().precision() == Precision.F64 || image.sampleType() == SampleType.FLOAT64;
    SampleType type = wide ? SampleType.FLOAT64 : SampleType.FLOAT32;
    long height = image.height();
    long width = image.width();
    List<Long> shape = image.channels() == 1 ? List.of(height, width) : List.of(height, width, 3L);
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
              file, "the array is complex, but an image is real. Save its magnitude or real part.");
    };
  }

  private static int channels(Path file, NpyHeader header) throws InputException {
    int rank = header.shape().size();
    long channels = rank == 3 ? header.shape().get(2) : 1;
    if (rank == 0 || rank > 3 || (channels != 1 && channels != 3)) {
      throw new InputException(
          file,
          "an array of shape "
              + header.shapeText()
              + " is not one image, which has shape (height, width) or (height, width, 3)."
              + (rank == 0 ? "" : " Volumes are not supported: save one slice per file."));
    }
    return (int) channels;
  }

  /** NumPy picks 64-bit integers by default, for values that are nowhere near their maximum. */
  private static List<String> warnings(SampleType type) {
    return type == SampleType.INT64 || type == SampleType.UINT64
        ? List.of(
            "The array holds 64-bit integers, which are divided by their maximum of about 1e19."
                + " Save it as uint8, uint16 or float for a more useful scale.")
        : List.of();
  }
}
