package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.Locale;
import org.fenchel.io.InputException;

/** The formats of image files. */
public enum ImageFormat {
  /** Lossless, with 8 or 16 bits, alpha, colour profile, gamma and resolution. */
  PNG,
  /** Lossy, with 8 bits, colour profile and resolution. */
  JPEG,
  /** Lossless, with integers or floats, stacks, alpha, colour profile and resolution. */
  TIFF,
  /** A NumPy array of the unrounded pixels and nothing else. */
  NPY;

  /**
   * Returns the format that the extension of an output asks for, in any case.
   *
   * @throws InputException if the extension is missing or unknown
   */
  public static ImageFormat of(Path output) throws InputException {
    Path last = output.getFileName();
    String name = last == null ? "" : last.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".png" -> PNG;
      case ".jpg", ".jpeg" -> JPEG;
      case ".tif", ".tiff" -> TIFF;
      case ".npy" -> NPY;
      default ->
          throw new InputException(
              output,
              "cannot tell which image format to write."
                  + " End the name in .png, .jpg, .jpeg, .tif, .tiff or .npy.");
    };
  }
}
