package org.fenchel.io.image.internal;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.event.IIOReadWarningListener;
import org.fenchel.io.InputException;
import org.fenchel.io.image.ImageFormat;

/** Runs an ImageIO reader on bytes in memory, and turns whatever it throws into a message. */
public final class Decoder implements IIOReadWarningListener {
  /** How far the reader takes the samples. */
  public enum Output {
    /** In the reader's raw image type, with YCbCr converted to RGB. */
    IMAGE,
    /** As stored. */
    RASTER,
    /** As stored, from a reader that fills an image and returns a copy of its data. */
    RASTER_OF_IMAGE
  }

  private static final String ENDS_EARLY = "it ends before the last row";

  private final Path file;
  private final ImageFormat format;
  private final List<String> warnings = new ArrayList<>();

  public Decoder(Path file, ImageFormat format) {
    this.file = file;
    this.format = format;
  }

  /** Decodes the first image, and disposes of the reader. */
  public Raster decode(ImageReader reader, MemoryInput input, Output output) throws InputException {
    try (input) {
      reader.addIIOReadWarningListener(this);
      reader.setInput(input, true, true);
      if (output == Output.RASTER) {
        return reader.readRaster(0, null);
      }
      ImageReadParam param = reader.getDefaultReadParam();
      // A JPEG's raw type is YCbCr, which has no image type; its default is grey or RGB.
      if (format != ImageFormat.JPEG) {
        int width = reader.getWidth(0);
        int height = reader.getHeight(0);
        param.setDestination(
            new Shared(reader.getRawImageType(0).createBufferedImage(width, height)));
      }
      return output == Output.IMAGE
          ? reader.read(0, param).getRaster()
          : reader.readRaster(0, param);
    } catch (IOException | RuntimeException e) {
      throw failure(e);
    } finally {
      reader.dispose();
    }
  }

  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void warningOccurred(ImageReader source, String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /** Returns the error for pixel data that stops too early. */
  public static InputException endsEarly(Path file, ImageFormat format) {
    return damaged(file, format, ENDS_EARLY);
  }

  public InputException damaged(String cause) {
    return damaged(file, format, cause);
  }

  public static InputException damaged(Path file, ImageFormat format, String cause) {
    return new InputException(
        file,
        "the "
            + format
            + " pixel data cannot be decoded: "
            + cause
            + (cause.endsWith(".") ? "" : "."));
  }

  private InputException failure(Exception thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof OutOfMemoryError error) {
      // The PNG reader wraps it, but it is no fault of the file.
      throw error;
    }
    String cause = root instanceof IOException ? root.getMessage() : null;
    if (root instanceof EOFException) {
      cause = ENDS_EARLY;
    }
    InputException failure = damaged(cause != null ? cause : "it is damaged or of an unusual kind");
    failure.initCause(thrown);
    return failure;
  }

  /** Hands out its raster where an image would copy it, which halves the memory needed. */
  private static final class Shared extends BufferedImage {
    Shared(BufferedImage image) {
      super(image.getColorModel(), image.getRaster(), image.isAlphaPremultiplied(), null);
    }

    @Override
    public Raster getData() {
      return getRaster();
    }
  }
}
