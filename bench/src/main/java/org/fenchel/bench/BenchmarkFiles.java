package org.fenchel.bench;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.kernel.internal.Dense;

/** The benchmarks' files, made on first use. Paths are relative to the project's root. */
public final class BenchmarkFiles {
  public static final double LAMBDA = 0.1;

  private static final double NOISE = 0.1;
  private static final Path FASHION = Path.of("/usr/share/datasets/fashion-mnist");
  private static final int FASHION_PIXELS = 28 * 28;

  private interface Maker {
    void write(OutputStream out) throws IOException;
  }

  private BenchmarkFiles() {}

  public static Path scratch(String name) throws IOException {
    return Files.createDirectories(Path.of("bench", "target", "data")).resolve(name);
  }

  private static Path made(String name, Maker maker) throws IOException {
    Path file = scratch(name);
    if (!Files.exists(file)) {
      try (OutputFile output = OutputFile.create(file)) {
        maker.write(output.stream());
        output.commit();
      }
    }
    return file;
  }

  /** Returns the example photograph, tiled to the size, with fresh noise, as an 8-bit PNG. */
  public static Path photograph(int side) throws IOException {
    return photograph(side, 1);
  }

  public static Path photograph(int side, int seed) throws IOException {
    return made(
        "camera-" + side + "-" + seed + ".png",
        out -> {
          Dense clean = Dense.of(ImageFiles.read(Path.of("examples", "camera.png")).pixels());
          BufferedImage noisy = new BufferedImage(side, side, BufferedImage.TYPE_BYTE_GRAY);
          Random random = new Random(seed);
          for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
              double value =
                  clean.get(y % clean.rows() * clean.columns() + x % clean.columns())
                      + NOISE * random.nextGaussian();
              noisy
                  .getRaster()
                  .setSample(x, y, 0, (int) Math.round(255 * Math.max(0, Math.min(1, value))));
            }
          }
          ImageIO.write(noisy, "png", out);
        });
  }

  /**
   * Returns the first images of Fashion-MNIST's {@code train} or {@code t10k} part, pixels over
   * 255.
   */
  public static Path fashion(String part, int count) throws IOException {
    if (!Files.isDirectory(FASHION)) {
      throw new MissingException("Debian's dataset-fashion-mnist");
    }
    return made(
        "fashion-" + part + "-" + count,
        out -> {
          try (InputStream images =
                  InputFiles.open(FASHION.resolve(part + "-images-idx3-ubyte.gz"));
              InputStream labels =
                  InputFiles.open(FASHION.resolve(part + "-labels-idx1-ubyte.gz"))) {
            images.skipNBytes(16);
            labels.skipNBytes(8);
            TextBuffer line = new TextBuffer();
            for (int image = 0; image < count; image++) {
              line.appendIndex(labels.read());
              byte[] pixels = images.readNBytes(FASHION_PIXELS);
              for (int j = 0; j < pixels.length; j++) {
                if (pixels[j] != 0) {
                  line.append(' ')
                      .appendIndex(j + 1)
                      .append(':')
                      .appendNumber(Math.rint((pixels[j] & 0xff) * 1e6 / 255) / 1e6);
                }
              }
              line.append('\n').drainTo(out);
            }
          }
        });
  }

  /**
   * Returns points of 20 features in 16 overlapping Gaussian clusters of two classes, of which a
   * tenth have the wrong label. All seeds have the same clusters.
   */
  public static Path noisy(int count, int seed) throws IOException {
    return clusters(
        "noisy-" + count + "-" + seed, new Clusters(16, 2, 20, 0.7, 1, 0.1), count, seed);
  }

  /** Returns five points of ten features from each of 1,000 classes. */
  public static Path manyClasses(int seed) throws IOException {
    return clusters("classes-" + seed, new Clusters(1000, 1000, 10, 1, 0.3, 0), 5000, seed);
  }

  /** Gaussian clusters, with the deviations of their centres and of the points around those. */
  private record Clusters(
      int count, int classes, int features, double spread, double width, double mislabelled) {}

  private static Path clusters(String name, Clusters shape, int count, int seed)
      throws IOException {
    return made(
        name,
        out -> {
          SplittableRandom random = new SplittableRandom(0);
          double[] centres = new double[shape.count() * shape.features()];
          Arrays.setAll(centres, k -> shape.spread() * random.nextGaussian());
          SplittableRandom own = new SplittableRandom(seed);
          TextBuffer line = new TextBuffer();
          for (int point = 0; point < count; point++) {
            int cluster = point % shape.count();
            line.appendIndex(
                (cluster + (own.nextDouble() < shape.mislabelled() ? 1 : 0)) % shape.classes());
            for (int j = 0; j < shape.features(); j++) {
              double value =
                  centres[cluster * shape.features() + j] + shape.width() * own.nextGaussian();
              line.append(' ')
                  .appendIndex(j + 1)
                  .append(':')
                  .appendNumber(Math.rint(value * 1e5) / 1e5);
            }
            line.append('\n').drainTo(out);
          }
        });
  }

  /** Returns a file of the public data, unpacked so that peers can read it too. */
  public static Path publicData(String name) throws IOException {
    String root = System.getenv("FENCHEL_DATA");
    if (root == null || !Files.exists(Path.of(root, name))) {
      throw new MissingException(name + " under FENCHEL_DATA");
    }
    return made(
        name.replace('/', '-').replace(".gz", ""),
        out -> {
          try (InputStream in = InputFiles.open(Path.of(root, name))) {
            in.transferTo(out);
          }
        });
  }
}
