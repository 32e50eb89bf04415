package org.fenchel.gpu.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compiles the packaged sources at first use, for a build that was made without a compiler. */
final class Nvcc {
  private static final String UNIT = "kernels.cu";
  private static final Pattern INCLUDE = Pattern.compile("#include \"(.+)\"");
  private static final List<String> OPTIONS =
      List.of("--ptx", "-arch=compute_" + Ptx.CAPABILITY, "-std=c++17");

  private Nvcc() {}

  /** Returns PTX, from the user's cache if these sources have been through this compiler before. */
  static String compileKernels() throws IOException, Obstacle {
    Path nvcc =
        Platform.nvcc()
            .orElseThrow(
                () ->
                    new Obstacle(
                        "this build has no compiled kernels and there is no nvcc to compile them; install the CUDA toolkit, and put nvcc on the PATH or set CUDA_HOME"))
            .toAbsolutePath();
    Map<String, String> sources = new TreeMap<>();
    collect(UNIT, sources);
    Path cache = Files.createDirectories(Platform.cache());
    String compiler = run(cache, List.of(nvcc.toString(), "--version"));
    Path cached = cache.resolve(hash(compiler + OPTIONS + sources) + ".ptx");
    if (!Files.exists(cached)) {
      compile(nvcc, sources, cached);
    }
    return Files.readString(cached);
  }

  private static void collect(String name, Map<String, String> sources) throws IOException {
    if (!sources.containsKey(name)) {
      String text =
          Ptx.resource(name).orElseThrow(() -> new IOException(name + " is not packaged"));
      sources.put(name, text);
      for (Matcher include = INCLUDE.matcher(text); include.find(); ) {
        collect(include.group(1), sources);
      }
    }
  }

  private static void compile(Path nvcc, Map<String, String> sources, Path target)
      throws IOException, Obstacle {
    Path folder = Files.createTempDirectory(target.getParent(), "build");
    Path output = folder.resolve("kernels.ptx");
    try {
      for (Map.Entry<String, String> source : sources.entrySet()) {
        Files.writeString(folder.resolve(source.getKey()), source.getValue());
      }
      List<String> command = new ArrayList<>(List.of(nvcc.toString(), UNIT, "-o", "kernels.ptx"));
      command.addAll(OPTIONS);
      run(folder, command);
      // Another process sees the whole file or none of it.
      Files.move(output, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      for (String name : sources.keySet()) {
        Files.deleteIfExists(folder.resolve(name));
      }
      Files.deleteIfExists(output);
      Files.delete(folder);
    }
  }

  private static String run(Path folder, List<String> command) throws IOException, Obstacle {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output;
    try (InputStream in = process.getInputStream()) {
      output = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    if (process.onExit().join().exitValue() != 0) {
      throw new Obstacle(
          command.get(0)
              + " could not compile the kernels ("
              + output.strip().lines().findFirst().orElse("no message")
              + "); it needs to be from CUDA 11 or later, with a C++ compiler that it supports");
    }
    return output;
  }

  private static String hash(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JVM has SHA-256.", e);
    }
  }
}
