package org.fenchel.gpu.internal.driver;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compiles the packaged sources: during the build, and at first use where that did not serve. */
final class Nvcc {
  /** Machine code runs on later GPUs of its own major version, so this covers 7.5 to 9.0. */
  private static final List<Integer> PACKAGED = List.of(75, 80, 86, 90);

  private static final String UNIT = "kernels.cu";
  private static final String PTX = "kernels.ptx";
  private static final Pattern INCLUDE = Pattern.compile("#include \"(.+)\"");
  private static final String VIRTUAL = "compute_" + KernelImage.CAPABILITY;
  private static final List<String> TO_PTX = List.of("--ptx", "-arch=" + VIRTUAL, "-std=c++17");

  /** Newer toolkits compress in ways that older drivers cannot read. */
  private static final List<String> TO_BINARY =
      List.of("--fatbin", "-Xfatbin=-compress=false", "-Xptxas=-v", "--threads=0");

  private final Path program;
  private final String version;
  private final Map<String, String> sources = new TreeMap<>();

  private Nvcc(Path program) throws IOException, Obstacle {
    this.program = program;
    version = run(program.resolveSibling("."), List.of("--version"));
    collect(UNIT);
  }

  /**
   * The build's step. It takes the folder for the image, a folder to work in, and a compiler's name
   * or "auto". Without a compiler that works it says why, and leaves no image.
   */
  public static void main(String[] arguments) throws IOException {
    Path target = Path.of(arguments[0]);
    Path work = Files.createDirectories(Path.of(arguments[1]));
    Path stamp = work.resolve("stamp");
    try {
      Optional<Path> found =
          arguments[2].equals("auto") ? Platform.nvcc() : Platform.program(arguments[2]);
      Nvcc nvcc = new Nvcc(found.orElseThrow(() -> new Obstacle("no nvcc was found")));
      String key = nvcc.key(PACKAGED);
      boolean built = Files.exists(stamp) && Files.exists(target.resolve(KernelImage.INDEX));
      if (!built || !Files.readString(stamp).equals(key)) {
        Files.writeString(work.resolve("ptxas.log"), nvcc.compile(PACKAGED, work, target));
        Files.writeString(stamp, key);
      }
      Files.writeString(work.resolve("compiler"), nvcc.program.toString());
    } catch (Obstacle | IOException e) {
      Files.deleteIfExists(target.resolve(KernelImage.INDEX));
      Files.deleteIfExists(target.resolve(KernelImage.BINARY));
      Files.deleteIfExists(work.resolve("compiler"));
      System.out.println(
          "The CUDA kernels are left to be compiled at first use, because " + e.getMessage() + ".");
    }
  }

  /**
   * Returns an image for some GPUs, from the user's cache if these sources have been through this
   * machine's compiler before.
   */
  static KernelImage compileFor(List<Integer> capabilities, int driver) throws Obstacle {
    Path program =
        Platform.nvcc()
            .orElseThrow(
                () ->
                    new Obstacle(
                        "there is no nvcc to compile them; install the CUDA toolkit, and put nvcc on the PATH or set CUDA_HOME"));
    try {
      Nvcc nvcc = new Nvcc(program);
      if (!KernelImage.suits(KernelImage.release(nvcc.version), driver)) {
        throw new Obstacle(program + " is newer than the driver; update the driver");
      }
      Path folder = Platform.cache().resolve(nvcc.key(capabilities));
      if (!Files.exists(folder.resolve(KernelImage.INDEX))) {
        nvcc.compileAside(capabilities, folder);
      }
      return KernelImage.in(name -> Optional.of(Files.readAllBytes(folder.resolve(name))))
          .orElseThrow();
    } catch (IOException e) {
      throw new Obstacle(
          "they could not be compiled ("
              + e
              + "); empty "
              + Platform.cache()
              + ", and check that it can be written");
    }
  }

  private void collect(String name) throws IOException {
    if (!sources.containsKey(name)) {
      byte[] bytes =
          KernelImage.resource(name).orElseThrow(() -> new IOException(name + " is not packaged"));
      String text = new String(bytes, StandardCharsets.UTF_8);
      sources.put(name, text);
      for (Matcher include = INCLUDE.matcher(text); include.find(); ) {
        collect(include.group(1));
      }
    }
  }

  private void compileAside(List<Integer> capabilities, Path target) throws IOException, Obstacle {
    Path work = Files.createTempDirectory(Files.createDirectories(Platform.cache()), "build");
    try {
      compile(capabilities, work, target);
    } finally {
      try (Stream<Path> files = Files.list(work)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(work);
    }
  }

  /** Returns the assembler's report. The index comes last, and so marks the image as whole. */
  private String compile(List<Integer> capabilities, Path work, Path target)
      throws IOException, Obstacle {
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Files.writeString(work.resolve(source.getKey()), source.getValue());
    }
    run(work, Stream.concat(TO_PTX.stream(), Stream.of(UNIT, "-o", PTX)).toList());
    List<String> known = run(work, List.of("--list-gpu-code")).lines().toList();
    List<String> options = new ArrayList<>(TO_BINARY);
    Stream.concat(
            capabilities.stream().map(c -> "sm_" + c).filter(known::contains), Stream.of(VIRTUAL))
        .forEach(code -> options.addAll(List.of("-gencode", "arch=" + VIRTUAL + ",code=" + code)));
    options.addAll(List.of(PTX, "-o", KernelImage.BINARY));
    String report = run(work, options);
    String index = KernelImage.index(Files.readString(work.resolve(PTX)));
    Platform.writeWhole(
        target.resolve(KernelImage.BINARY), Files.readAllBytes(work.resolve(KernelImage.BINARY)));
    Platform.writeWhole(target.resolve(KernelImage.INDEX), index.getBytes(StandardCharsets.UTF_8));
    return report;
  }

  private String run(Path folder, List<String> options) throws IOException, Obstacle {
    List<String> command = Stream.concat(Stream.of(program.toString()), options.stream()).toList();
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output;
    try (InputStream in = process.getInputStream()) {
      output = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    if (process.onExit().join().exitValue() != 0) {
      String cause =
          output
              .lines()
              .filter(line -> line.contains("error") || line.contains("fatal"))
              .findFirst()
              .or(() -> output.strip().lines().findFirst())
              .orElse("no message");
      throw new Obstacle(
          program
              + " failed ("
              + cause.strip()
              + "); it needs to be from CUDA 12 or later, with a C++ compiler that it supports");
    }
    return output;
  }

  /** Returns a name that changes with anything that bears on the image. */
  private String key(List<Integer> capabilities) {
    String text = version + TO_PTX + TO_BINARY + capabilities + sources;
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JVM has SHA-256.", e);
    }
  }
}
