package org.fenchel.bench;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import org.fenchel.imaging.Region;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageSink;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;

/** Large clean images and noisy volumes, made from the example photograph on first use. */
public final class BenchmarkImages {
  private BenchmarkImages() {}

  private static Dense camera() throws IOException {
    return Dense.of(ImageFiles.read(Path.of("examples", "camera.png")).pixels());
  }

  /**
   * Returns an 8-bit mosaic of the photograph. Each copy is mirrored and shifted in its own way,
   * since an image that repeats has a sparse spectrum, as no real one does.
   */
  public static Path mosaic(int side) throws IOException {
    Path file = BenchmarkFiles.scratch("mosaic-" + side + ".png");
    if (!Files.exists(file)) {
      Dense camera = camera();
      int n = camera.rows();
      int[] choices = new Random(1).ints(4096, 0, 8 * n).toArray();
      BufferedImage mosaic = new BufferedImage(side, side, BufferedImage.TYPE_BYTE_GRAY);
      for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
          int choice = choices[(y / n * 64 + x / n) % choices.length];
          int row = (choice & 1) == 0 ? y % n : n - 1 - y % n;
          int column = ((choice & 2) == 0 ? x + choice / 8 : side - x + choice / 8) % n;
          double pixel = camera.get((choice & 4) == 0 ? row * n + column : column * n + row);
          mosaic.getRaster().setSample(x, y, 0, (int) Math.round(255 * pixel));
        }
      }
      ImageIO.write(mosaic, "png", file.toFile());
    }
    return file;
  }

  /** Returns a 16-bit TIFF stack in which the photograph drifts from slice to slice, with noise. */
  public static Path volume(int depth, int side, double noise) throws IOException {
    Path file = BenchmarkFiles.scratch("volume-" + depth + "-" + side + "-" + noise + ".tif");
    if (Files.exists(file)) {
      return file;
    }
    Dense camera = camera();
    int n = camera.rows();
    SplittableRandom random = new SplittableRandom(1);
    Dense slice = Dense.onHost(Shape.of(side, side), Precision.F32);
    Path blank = blank(depth, side);
    try (ImageSource like = ImageSource.open(blank);
        OutputFile output = OutputFile.create(file)) {
      ImageSink sink = ImageSink.create(like, Precision.F32, output);
      for (int z = 0; z < depth; z++) {
        for (int i = 0; i < side * side; i++) {
          double clean = camera.get((i / side + z) % n * n + (i % side + z / 2) % n);
          slice.set(i, 0.15 + 0.7 * clean + noise * random.nextGaussian());
        }
        sink.write(new Region(z, 0, 0, 1, side, side), slice);
      }
      sink.finish();
      output.commit();
    }
    Files.delete(blank);
    return file;
  }

  /** Returns a sparse {@code .npy} file of 16-bit zeros, which gives a sink its size and type. */
  private static Path blank(int depth, int side) throws IOException {
    Path file = BenchmarkFiles.scratch("blank.npy");
    String header =
        "{'descr': '<u2', 'fortran_order': False, 'shape': (%d, %d, %d), }"
            .formatted(depth, side, side);
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.writeBytes("\223NUMPY\1\0v\0" + "%-117s\n".formatted(header));
      out.setLength(out.getFilePointer() + 2L * depth * side * side);
    }
    return file;
  }
}
