package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.NanPolicy;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/**
 * Reads and writes whole images, stacks, masks and complex arrays. {@link ImageSource} and {@link
 * ImageSink} do so piece by piece.
 *
 * <p>Stored samples are used as they are: a gamma value or colour profile is carried to the output,
 * not applied. Only what is not grey or RGB is converted, such as CMYK. An orientation tag is
 * applied, so the pixels are upright as a viewer shows them.
 */
public final class ImageFiles {
  private static final int SIGNATURE = 8;

  private ImageFiles() {}

  /**
   * Reads a PNG, JPEG, TIFF or {@code .npy} file, which may be gzipped. The format is told by the
   * content.
   *
   * <p>The pages of a TIFF, without its thumbnails, are the slices of a stack. So is the first axis
   * of an array that has three besides colour; a third or fourth axis is colour if it comes last
   * and has length 3 or 1.
   *
   * @throws InputException if the file is missing, cut off, damaged or too large, holds a NaN or
   *     infinite pixel, is complex, or has pages that differ in size or type
   */
  public static Image read(Path file) throws IOException {
    return read(file, NanPolicy.REFUSED);
  }

  /** As {@link #read(Path)}, but NaN pixels are kept as NaN. Infinite ones are still refused. */
  public static Image readWithHoles(Path file) throws IOException {
    return read(file, NanPolicy.KEPT);
  }

  /**
   * Reads any image or stack as a mask, which is true where a colour channel is not zero. A mask of
   * one slice applies to every slice. An array of exactly the given shape has no colour axis.
   *
   * @param shape height × width, or depth × height × width
   * @return the mask in row-major order for that shape
   * @throws InputException where {@link #read(Path)} does, if the size differs, or if only the
   *     alpha channel tells the pixels apart
   * @throws IllegalArgumentException if the shape is empty or has another number of axes
   */
  public static boolean[] readMask(Path file, Shape shape) throws IOException {
    Extents wanted = Extents.of(shape);
    try (StoredImage image = open(file, NpyPlanes.axes(shape), false)) {
      return new StoredMask(file, image, wanted).readAll();
    }
  }

  /**
   * Reads a {@code .npy} array of two or three axes, which may be gzipped, as two blocks of its
   * shape: the real and the imaginary part. A real array has an imaginary part of zero. Nothing is
   * scaled, and no axis is colour.
   *
   * @return {@code f32} for {@code complex64}, {@code float32} and {@code float16}, else {@code
   *     f64}
   * @throws InputException if the file is no such array, is too large, or holds a NaN or infinity
   */
  public static Tensor readComplex(Path file) throws IOException {
    try (InputStream opened = InputFiles.open(file)) {
      InputFiles.allowAnyExpansion(opened);
      PushbackInputStream in = new PushbackInputStream(opened, SIGNATURE);
      ImageFormat format = formatOf(file, in);
      if (format != ImageFormat.NPY) {
        throw new InputException(
            file, "this is a " + format + " image, but complex data is read from .npy.");
      }
      return ComplexArrays.read(file, in, InputSize.of(file, opened));
    }
  }

  /**
   * Writes two blocks, real and imaginary, as a {@code complex64} or {@code complex128} array, as
   * their precision is, and leaves the commit to the caller.
   *
   * @throws InputException if the name does not end in {@code .npy}, or a number is NaN or infinite
   * @throws IllegalArgumentException unless there are two non-empty blocks of two or three axes
   */
  public static void writeComplex(Tensor parts, OutputFile output) throws IOException {
    ComplexArrays.write(parts, output);
  }

  /**
   * Checks that the format named by {@code output} can hold the image, so that a refusal comes
   * before a long solve. {@link OutputFile#create} checks the place.
   *
   * @throws InputException if the extension is unknown, the image is too large for the format, the
   *     format holds no stack, or a pixel is NaN or infinite
   */
  public static void checkWritable(Image image, Path output) throws InputException {
    ImageSink.checkLimits(image.header(), output);
    String fault = Planes.firstNotFinite(image.pixels(), image.extents(), image.extents().region());
    if (fault != null) {
      throw new InputException(output, "not written, because " + fault + ".");
    }
  }

  /**
   * Writes an image in the format of the file's name, at the image's depth where the format can,
   * and leaves the commit to the caller. A {@code .npy} file holds the unrounded pixels.
   *
   * @return a sentence for each real loss: values clipped, depth reduced or alpha dropped
   * @throws InputException where {@link #checkWritable} does
   */
  public static List<String> write(Image image, OutputFile output) throws IOException {
    checkWritable(image, output.path());
    return ImageSink.writeAll(image, output.path(), output.stream());
  }

  /** As {@link #write(Image, OutputFile)}, to a file that appears whole or not at all. */
  public static List<String> write(Image image, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      List<String> warnings = write(image, output);
      output.commit();
      return warnings;
    }
  }

  private static Image read(Path file, NanPolicy holes) throws IOException {
    try (ImageSource source = new ImageSource(file, open(file, List.of(), true), holes)) {
      return source.readAll();
    }
  }

  /**
   * Opens a file in whatever format it has.
   *
   * @param expected axes of which the last is not colour, should an array have exactly those
   * @param whole whether to refuse, before any unpacking, an image whose planes would not fit
   */
  static StoredImage open(Path file, List<Long> expected, boolean whole) throws IOException {
    try (InputStream opened = InputFiles.open(file)) {
      InputFiles.allowAnyExpansion(opened);
      InputSize size = InputSize.of(file, opened);
      PushbackInputStream in = new PushbackInputStream(opened, SIGNATURE);
      return switch (formatOf(file, in)) {
        case PNG -> PngReader.read(file, ImageLimits.readAll(file, in, size), whole);
        case JPEG -> JpegReader.read(file, ImageLimits.readAll(file, in, size), whole);
        case TIFF ->
            TiffStack.open(
                file, size.exact() ? FileBytes.open(file) : FileBytes.drain(file, in, -1));
        case NPY -> NpyImages.open(file, in, size, expected, whole);
      };
    }
  }

  private static ImageFormat formatOf(Path file, PushbackInputStream in) throws IOException {
    byte[] start = in.readNBytes(SIGNATURE);
    in.unread(start);
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (text.startsWith("\211PNG")) {
      return ImageFormat.PNG;
    }
    if (text.startsWith("\377\330")) {
      return ImageFormat.JPEG;
    }
    if (text.startsWith("II*\0")
        || text.startsWith("MM\0*")
        || text.startsWith("II+\0")
        || text.startsWith("MM\0+")) {
      return ImageFormat.TIFF;
    }
    if (NpyHeader.matches(start)) {
      return ImageFormat.NPY;
    }
    if (text.startsWith("PK\3\4")) {
      throw new InputException(file, "this is a zip or .npz archive. Unpack one image from it.");
    }
    throw new InputException(
        file,
        text.isEmpty()
            ? "the file is empty."
            : "the file does not start like a PNG, JPEG, TIFF or .npy image.");
  }
}
