package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import javax.imageio.ImageIO;

/** A small file of each kind that commands read. */
final class Inputs {
  private Inputs() {}

  static void writeAll(Path folder) throws IOException {
    Path stored = CompatibilityTest.STORED.resolve("1");
    for (String name :
        List.of(
            "points.txt",
            "flowers.csv",
            "points.range",
            "c-svc.model",
            "encoded.model",
            "logistic.model",
            "shifted.model",
            "lasso.model",
            "one-class.model",
            "linear-svr.model",
            "results.jsonl")) {
      Files.copy(stored.resolve(name), folder.resolve(name));
    }
    for (String name : List.of("transport.mps", "dispatch.qps")) {
      Files.copy(Run.EXAMPLES.resolve(name), folder.resolve(name));
    }
    for (String name : List.of("prices.csv", "ratings.csv")) {
      Files.write(
          folder.resolve(name), Files.readAllLines(Run.EXAMPLES.resolve(name)).subList(0, 60));
    }
    Files.write(
        folder.resolve("two-classes.txt"),
        Files.readAllLines(stored.resolve("points.txt")).subList(0, 20));
    Files.writeString(folder.resolve("labels.txt"), "a\nb\n".repeat(6));

    byte[] pixels = new byte[12 * 12];
    new Random(1).nextBytes(pixels);
    Files.write(
        folder.resolve("points.idx"),
        ByteBuffer.allocate(12 + pixels.length)
            .putInt(0x802)
            .putInt(12)
            .putInt(12)
            .put(pixels)
            .array());
    BufferedImage image = new BufferedImage(12, 12, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setDataElements(0, 0, 12, 12, pixels);
    Path png = folder.resolve("image.png");
    ImageIO.write(image, "png", png.toFile());
    for (String options : List.of("image.npy", "image.tif", "image.jpg", "kspace.npy --kspace")) {
      String[] words = (options + " --quiet").split(" ", 2);
      assertThat(
              Run.fenchel("degrade", png, folder.resolve(words[0]), words[1], "--sigma 0.01")
                  .exit())
          .isZero();
    }
    assertThat(
            Run.fenchel(
                    "degrade",
                    png,
                    folder.resolve("holes.png"),
                    "--keep 0.7 --mask",
                    folder.resolve("mask.png"))
                .exit())
        .isZero();
  }

  /**
   * Returns the words of a command that has {@code @} before inputs and {@code >} before outputs.
   */
  static Object[] command(String command, Path inputs, Path outputs) {
    return Arrays.stream(command.split(" "))
        .map(
            word ->
                switch (word.charAt(0)) {
                  case '@' -> inputs.resolve(word.substring(1));
                  case '>' -> outputs.resolve(word.substring(1));
                  default -> word;
                })
        .toArray();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
