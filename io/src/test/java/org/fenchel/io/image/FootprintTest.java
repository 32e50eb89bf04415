package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which classes and how much memory a copy takes, seen in a fresh JVM. */
class FootprintTest {
  private static final int SIDE = 4096;

  @TempDir Path folder;

  /** Copies each named file to the next. */
  public static void main(String[] files) throws IOException {
    for (int i = 1; i < files.length; i++) {
      ImageFiles.write(ImageFiles.read(Path.of(files[i - 1])), Path.of(files[i]));
    }
  }

  @Test
  void npyLoadsNoAwt() throws Exception {
    ImageFiles.write(Pictures.noise(3, 2, 2), folder.resolve("a.npy"));
    assertThat(run(0, List.of("-verbose:class"), "a.npy", "b.npy"))
        .contains("NpyImages")
        .doesNotContain("java.awt", "javax.imageio");
  }

  @Test
  void exportedCodecsNeedNoPlugInScan() throws Exception {
    ImageFiles.write(Pictures.noise(3, 2, 2), folder.resolve("a.png"));
    List<String> options =
        List.of(
            "-verbose:class",
            "--add-exports=java.desktop/com.sun.imageio.plugins.png=ALL-UNNAMED",
            "--add-exports=java.desktop/com.sun.imageio.plugins.jpeg=ALL-UNNAMED");
    assertThat(run(0, options, "a.png", "b.jpg", "c.png"))
        .contains("PNGImageReader", "JPEGImageWriter")
        .doesNotContain("twelvemonkeys", "IIORegistry");
  }

  @Test
  void aLargeImageNeedsLittleMoreThanItsPlaneAndRaster() throws Exception {
    Files.write(
        folder.resolve("a.png"), Pictures.png(SIDE, SIDE, 8, 0, new byte[SIDE * (SIDE + 1)]));
    // The plane takes 128 MiB and the raster 16; a small young generation leaves them the rest.
    List<String> tight = List.of("-XX:+UseSerialGC", "-Xmn4m", "-Xmx160m");
    run(0, tight, "a.png", "b.tif", "c.jpg", "d.png");
    assertThat(run(1, List.of("-Xmx64m"), "a.png", "b.png")).contains("InputException", "144 MiB");
  }

  @Test
  void aStackIsHeldAtMostTwice() throws Exception {
    Image stack = Image.of(Tensor.zeros(Shape.of(256, 256, 256), Precision.F32));
    ImageFiles.write(stack, folder.resolve("a.tif"));
    // The planes take 64 MiB, and so does the file.
    run(0, List.of("-XX:+UseSerialGC", "-Xmn4m", "-Xmx144m"), "a.tif", "b.npy", "c.tif");
    assertThat(Files.mismatch(folder.resolve("a.tif"), folder.resolve("c.tif"))).isEqualTo(-1);
  }

  private String run(int exit, List<String> options, String... files) throws Exception {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(options);
    line.addAll(List.of("-cp", System.getProperty("java.class.path"), getClass().getName()));
    line.addAll(List.of(files));
    Process process =
        new ProcessBuilder(line).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(exit);
    return output;
  }
}
