package org.fenchel.io.image.internal;

import java.io.IOException;
import java.util.Iterator;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.spi.ImageReaderSpi;
import javax.imageio.spi.ImageWriterSpi;
import org.fenchel.io.image.ImageFormat;
import org.jspecify.annotations.Nullable;

/**
 * Finds the JDK's own PNG and JPEG codecs, whatever plug-ins an application has installed.
 *
 * <p>ImageIO's registry loads every plug-in on the class path. A launcher avoids that by exporting
 * the packages {@code com.sun.imageio.plugins.png} and {@code .jpeg} of {@code java.desktop}.
 */
public final class JdkCodecs {
  private static final Module DESKTOP = ImageReader.class.getModule();

  private JdkCodecs() {}

  public static ImageReader reader(ImageFormat format) throws IOException {
    if (exported(format, "ImageReaderSpi") instanceof ImageReaderSpi provider) {
      return provider.createReaderInstance();
    }
    return builtIn(ImageIO.getImageReadersByFormatName(format.name()), format);
  }

  public static ImageWriter writer(ImageFormat format) throws IOException {
    if (exported(format, "ImageWriterSpi") instanceof ImageWriterSpi provider) {
      return provider.createWriterInstance();
    }
    return builtIn(ImageIO.getImageWritersByFormatName(format.name()), format);
  }

  private static @Nullable Object exported(ImageFormat format, String role) {
    String home = "com.sun.imageio.plugins." + format.name().toLowerCase(Locale.ROOT);
    if (!DESKTOP.isExported(home, JdkCodecs.class.getModule())) {
      return null;
    }
    try {
      return Class.forName(home + "." + format.name() + role).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      // These names are internal to the JDK; the registry works whatever they are.
      return null;
    }
  }

  private static <T> T builtIn(Iterator<T> codecs, ImageFormat format) throws IOException {
    while (codecs.hasNext()) {
      T codec = codecs.next();
      if (codec.getClass().getModule().equals(DESKTOP)) {
        return codec;
      }
    }
    throw new IOException("This Java runtime has no " + format + " codec.");
  }
}
