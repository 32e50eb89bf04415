package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told on each kind of machine that cannot run CUDA. */
@ExtendWith(StandIn.class)
class ObstacleTest {
  private static final String WORKS = "sum 7.0";

  @TempDir Path folder;

  private Child child() {
    return new Child(folder);
  }

  private static void assumeSystemLacks(String library) throws IOException {
    Assumptions.assumeFalse(
        Files.readString(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1)
            .contains(library),
        "this machine has a real " + library);
  }

  @Test
  void makingTheProviderLoadsNoJcuda() throws Exception {
    assertThat(child().option("-verbose:class").java(Probe.class, "construct"))
        .contains("CudaProvider source")
        .doesNotContain(" jcuda.");
  }

  @Test
  void aMissingDriverIsFoundWithoutLoadingJcuda() throws Exception {
    assumeSystemLacks("libcuda.so.1");
    assertThat(child().with("LD_LIBRARY_PATH", "").option("-verbose:class").java(Probe.class))
        .contains("there is no NVIDIA driver (libcuda.so.1 was not found); install")
        .doesNotContain(" jcuda.");
  }

  @Test
  void anOldDriverIsToldTheVersionNeeded() throws Exception {
    Matcher release =
        Pattern.compile("release (\\d+)").matcher(child().run(StandIn.compiler(), "--version"));
    assertThat(release.find()).isTrue();
    Child child =
        child().with("FENCHEL_STAND_IN_DRIVER", 10020).with("FENCHEL_NVCC", StandIn.compiler());
    assertThat(child.java(Probe.class))
        .contains(
            "supports CUDA 10.2 and the kernels need CUDA " + release.group(1) + ".0",
            "update the driver");
  }

  @Test
  void jcudaIsUnpackedToTheCacheOrElseToAFolderOfItsOwn() throws Exception {
    assertThat(child().java(Probe.class)).contains(WORKS);
    assertThat(folder.resolve("fenchel/cuda")).isDirectoryContaining("glob:**/libJCudaDriver*");
    assertThat(child().with("XDG_CACHE_HOME", "/dev/null").java(Probe.class)).contains(WORKS);
    assertThat(folder).isDirectoryNotContaining("glob:**/{libJCuda,fenchel?}*");
  }

  @ParameterizedTest
  @CsvSource({
    "FENCHEL_STAND_IN_DEVICES, 0, the NVIDIA driver finds no GPU",
    "FENCHEL_STAND_IN_DEVICES, 1, " + WORKS,
    "FENCHEL_STAND_IN_CAPABILITY, 70, compute capability 7.0 where 7.5 is needed",
    "FENCHEL_STAND_IN_CAPABILITY, 75, " + WORKS,
    "FENCHEL_STAND_IN_CAPABILITY, 120, " + WORKS
  })
  void oneRecentGpuIsNeeded(String variable, int value, String expected) throws Exception {
    assertThat(child().with(variable, value).java(Probe.class)).contains(expected);
  }

  @Test
  void missingNativesAreNamed() throws Exception {
    assertThat(child().option("-Dos.arch=aarch64").java(Probe.class))
        .contains("JCuda has no native libraries for Linux on aarch64");
    assertThat(child().without("jcuda-natives").java(Probe.class))
        .contains("jcuda-natives on the class path");
  }

  @Test
  void cublasIsNeededOnlyWhenAskedFor() throws Exception {
    assumeSystemLacks("libcublas.so.12");
    Files.copy(StandIn.FOLDER.resolve("libcuda.so.1"), folder.resolve("libcuda.so.1"));
    Child child = child().with("LD_LIBRARY_PATH", folder);
    assertThat(child.java(Probe.class)).contains(WORKS);
    assertThat(child.java(Probe.class, "cublas")).contains("not available: cuBLAS 12");
  }

  /** Returns a child with a copy of the classes and the kernels, less the files that end so. */
  private Child withCopy(String omitted) throws IOException {
    Path classes = Path.of("target", "classes").toAbsolutePath();
    Child.copy(classes, folder.resolve("classes"), omitted);
    return child().without(classes.toString()).including(folder.resolve("classes"));
  }

  @Test
  void aBuildWithoutKernelsAsksForTheToolkit() throws Exception {
    assertThat(withCopy(".properties").java(Probe.class))
        .contains(
            "no compiled kernels, and there is no nvcc to compile them; install the CUDA toolkit");
  }

  @Test
  void kernelsThatAreMissingOrRefusedAreCompiledOnceForEachVersionOfTheSources() throws Exception {
    Child child = withCopy(".none").with("FENCHEL_NVCC", StandIn.compiler());
    Path packaged = folder.resolve("classes/org/fenchel/gpu/internal/cuda");
    Files.writeString(packaged.resolve("kernels.fatbin"), "not for this driver");
    assertThat(child.java(Probe.class)).contains(WORKS);
    File[] cached = folder.resolve("fenchel/cuda").toFile().listFiles(File::isDirectory);
    assertThat(cached).hasSize(1);
    assertThat(cached[0].setLastModified(1000)).isTrue();

    Files.delete(packaged.resolve("kernels.properties"));
    assertThat(child.java(Probe.class)).contains(WORKS);
    assertThat(cached[0].lastModified()).isEqualTo(1000);

    Files.writeString(packaged.resolve("tree.cuh"), "#error x");
    assertThat(child.java(Probe.class)).contains("nvcc failed (", "#error x");
  }
}
