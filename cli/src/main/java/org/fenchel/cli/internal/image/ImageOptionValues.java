package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.fenchel.cli.internal.Console;
import org.fenchel.imaging.Psf;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.kernel.Tensor;
import org.jspecify.annotations.Nullable;

/** Reads the values of the image commands' options that are more than a number. */
public final class ImageOptionValues {
  static final String PSF = "An image file, gaussian:SIGMA, disk:RADIUS or motion:LENGTH,DEGREES.";

  private static final List<String> SHAPES = List.of("gaussian", "disk", "motion");

  private ImageOptionValues() {}

  /** Returns the file that a value of {@code --psf} names, unless it names a shape. */
  public static List<Path> psfFile(String word) {
    return SHAPES.contains(shapeOf(word)) ? List.of() : List.of(Path.of(word));
  }

  private static String shapeOf(String word) {
    return word.substring(0, Math.max(0, word.indexOf(':'))).toLowerCase(Locale.ROOT);
  }

  static Tensor psf(String word, Console console) throws IOException {
    String shape = shapeOf(word);
    if (!SHAPES.contains(shape)) {
      if (!Files.exists(Path.of(word))) {
        throw new IllegalArgumentException(
            "--psf '" + word + "' is no file and no shape. Give one of these: " + PSF);
      }
      Image image = ImageFiles.read(Path.of(word));
      console.warn(image.warnings());
      return image.pixels();
    }
    String sizes = word.substring(shape.length() + 1);
    if (shape.equals("motion")) {
      double[] numbers = numbers("--psf motion", sizes, 2, "LENGTH,DEGREES");
      return Psf.motion(numbers[0], numbers[1]);
    }
    double size = numbers("--psf " + shape, sizes, 1, "one number, such as 1.5")[0];
    return shape.equals("disk") ? Psf.disk(size) : Psf.gaussian(size);
  }

  /** Returns the two ends of {@code --bounds}, which are infinite if it is absent. */
  static double[] bounds(@Nullable String word) {
    return numbers("--bounds", word == null ? "-inf,inf" : word, 2, "LO,HI, such as 0,1 or 0,inf");
  }

  private static double[] numbers(String option, String text, int count, String form) {
    double[] numbers =
        Arrays.stream(text.split(",", -1)).mapToDouble(ImageOptionValues::number).toArray();
    if (numbers.length != count || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      throw new IllegalArgumentException(option + " takes " + form + ", not '" + text + "'.");
    }
    return numbers;
  }

  private static double number(String word) {
    return switch (word.strip().toLowerCase(Locale.ROOT)) {
      case "inf", "+inf" -> Double.POSITIVE_INFINITY;
      case "-inf" -> Double.NEGATIVE_INFINITY;
      default -> DecimalScanner.parse(word.strip());
    };
  }
}
