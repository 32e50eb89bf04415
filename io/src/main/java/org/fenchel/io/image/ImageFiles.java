package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.kernel.internal.Dense;

/**
 * Reads and writes images.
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
   * @throws InputException if the file is missing, cut off, damaged or too large, holds a NaN or
   *     infinite pixel, or is not one real image, such as a multi-page TIFF
   */
  public static Image read(Path file) throws IOException {
    try (InputStream opened = InputFiles.open(file)) {
      InputSize size = InputSize.of(file, opened);
      PushbackInputStream in = new PushbackInputStream(opened, SIGNATURE);
      byte[] start = in.readNBytes(SIGNATURE);
      in.unread(start);
      // No variable holds the file's bytes, so they can be freed before the planes are allocated.
      return switch (formatOf(file, start)) {
        case PNG -> PngReader.read(file, Limits.readAll(file, in, size)).toImage();
        case JPEG -> JpegReader.read(file, Limits.readAll(file, in, size)).toImage();
        case TIFF -> TiffReader.read(file, Limits.readAll(file, in, size)).toImage();
        case NPY -> NpyImages.read(file, in, size.atMost());
      };
    }
  }

  /**
   * Checks that the format named by {@code output} can hold the image, so that a refusal comes
   * before a long solve. {@link OutputFile#create} checks the place.
   *
   * @throws InputException if the extension is unknown, the image is too large for the format, or a
   *     pixel is NaN or infinite
   */
  public static void checkWritable(Image image, Path output) throws InputException {
    String limit =
        switch (ImageFormat.of(output)) {
          case PNG -> PngWriter.exceededLimit(image);
          case JPEG -> JpegWriter.exceededLimit(image);
          case TIFF -> TiffWriter.exceededLimit(image);
          case NPY -> null;
        };
    if (limit != null) {
      String size = image.width() + " x " + image.height();
      throw new InputException(output, "an image of " + size + " pixels is too large: " + limit);
    }
    for (Dense plane : Dense.blocksOf(image.pixels())) {
      for (int i = 0, length = plane.length(); i < length; i++) {
        if (!Double.isFinite(plane.get(i))) {
          throw new InputException(
              output,
              "not written, because "
                  + Planes.place(i, image.width())
                  + " is "
                  + plane.get(i)
                  + ".");
        }
      }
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
    return List.copyOf(
        switch (ImageFormat.of(output.path())) {
          case PNG -> PngWriter.write(image, output.stream());
          case JPEG -> JpegWriter.write(image, output.stream());
          case TIFF -> TiffWriter.write(image, output.stream());
          case NPY -> NpyImages.write(image, output.stream());
        });
  }

  /** As {@link #write(Image, OutputFile)}, to a file that appears whole or not at all. */
  public static List<String> write(Image image, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      List<String> warnings = write(image, output);
      output.commit();
      return warnings;
    }
  }

  private static ImageFormat formatOf(Path file, byte[] start) throws InputException {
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
