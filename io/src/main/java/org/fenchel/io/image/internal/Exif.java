package org.fenchel.io.image.internal;

import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.jspecify.annotations.Nullable;

/** What we use of Exif data, which is a TIFF directory inside a JPEG or PNG file. */
public record Exif(Orientation orientation, @Nullable Resolution resolution) {
  private static final int LABEL = "Exif\0\0".length();

  /** Reads an embedded block. Damage is only a warning, because the pixels are intact. */
  public static Exif read(Path file, byte[] bytes, int offset, int length, List<String> warnings) {
    int skip = length >= LABEL && bytes[offset] == 'E' ? LABEL : 0;
    try {
      return of(
          TiffDirectory.first(file, FileBytes.wrap(file, bytes, offset + skip, length - skip)));
    } catch (InputException e) {
      warnings.add("The Exif data is damaged, so any rotation that it asks for is not applied.");
      return new Exif(Orientation.UPRIGHT, null);
    }
  }

  public static Exif of(TiffDirectory directory) throws InputException {
    Orientation orientation = Orientation.ofTag(directory.integer(TiffTag.ORIENTATION, 1));
    long code = directory.integer(TiffTag.RESOLUTION_UNIT, 2);
    Resolution.Unit unit =
        code == 2
            ? Resolution.Unit.INCH
            : code == 3 ? Resolution.Unit.CENTIMETRE : Resolution.Unit.NONE;
    double x = directory.real(TiffTag.X_RESOLUTION);
    double y = directory.real(TiffTag.Y_RESOLUTION);
    return new Exif(orientation, Resolution.of(x, y, unit));
  }
}
