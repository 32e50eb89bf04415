package org.fenchel.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.ThrowingSupplier;

/**
 * A standalone master and two workers on loopback, each a process that runs Spark's jars. Closing
 * it ends them and all that they started.
 */
final class Standalone implements AutoCloseable {
  private static final Path TARGET = Path.of("target").toAbsolutePath();

  /** An executor needs C2 for the SIMD loops, but should not spend it on Spark's start. */
  private static final String EXECUTOR_OPTIONS =
      Stream.of("dist/src/lib/jvm.options", "src/test/jvm.options")
          .map(file -> "\"@" + TARGET.getParent().resolveSibling(file) + "\" ")
          .collect(Collectors.joining("", "", "-XX:+UseSerialGC"));

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Path home;
  private final String url;
  private final List<Process> processes = new ArrayList<>();
  private final List<Process> workers = new ArrayList<>();
  private final Thread guard = new Thread(this::destroy);

  /** Lays out a Spark installation in a folder, and starts nothing yet. */
  Standalone(Path home) throws IOException {
    this.home = Files.createDirectories(home);
    Files.createSymbolicLink(home.resolve("jars"), TARGET.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    Files.createDirectory(home.resolve("tmp"));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      url = "spark://127.0.0.1:" + free.getLocalPort();
    }
    Runtime.getRuntime().addShutdownHook(guard);
  }

  String url() {
    return url;
  }

  void start() throws Throwable {
    String port = url.substring(url.lastIndexOf(':') + 1);
    daemon("master", "org.apache.spark.deploy.master.Master", "--port", port);
    // A master that fails to start may stay alive.
    await(
        "the master",
        () -> log("master").contains("elected leader") || log("master").contains("ERROR"));
    assertThat(log("master")).contains("elected leader");
    for (String name : List.of("worker-1", "worker-2")) {
      String work = home.resolve(name).toString();
      workers.add(
          daemon(
              name,
              "org.apache.spark.deploy.worker.Worker",
              "--cores",
              "1",
              "--memory",
              "1g",
              "--work-dir",
              work,
              url));
    }
  }

  private Process daemon(String name, String main, String... arguments) throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(
                "-Dspark.master.rest.enabled=false",
                main,
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0"));
    words.addAll(List.of(arguments));
    return java(name, home, words);
  }

  /** Hands Fenchel's jar to spark-submit. Its first task waits for both executors. */
  Process submit(String name, Path directory, String command) throws IOException {
    List<String> words =
        new ArrayList<>(List.of("org.apache.spark.deploy.SparkSubmit", "--master", url));
    words.addAll(List.of("--total-executor-cores", "2"));
    words.addAll(List.of("--conf", "spark.scheduler.minRegisteredResourcesRatio=1"));
    words.addAll(List.of("--conf", "spark.executor.extraJavaOptions=" + EXECUTOR_OPTIONS));
    words.addAll(
        List.of("--executor-memory", "600m", TARGET.resolve("fenchel-spark-all.jar").toString()));
    words.addAll(List.of(command.split(" ")));
    words.addAll(List.of("--spark", url, "--json"));
    return java(name, directory, words);
  }

  private Process java(String name, Path directory, List<String> words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "@" + TARGET.resolveSibling("jvm.options"),
            "-Xmx600m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC"));
    command.addAll(
        List.of("-Djava.io.tmpdir=" + home.resolve("tmp"), "-cp", home.resolve("jars") + "/*"));
    command.addAll(words);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(home.resolve(name + ".out").toFile())
            .redirectError(home.resolve(name + ".log").toFile());
    builder
        .environment()
        .keySet()
        .removeIf(key -> key.startsWith("SPARK_") || key.startsWith("HADOOP_"));
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME", System.getProperty("java.home"),
                "SPARK_HOME", home.toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
    Process process = builder.start();
    synchronized (processes) {
      processes.add(process);
    }
    return process;
  }

  /** Returns what a process has written to standard error. */
  String log(String name) throws IOException {
    return new String(Files.readAllBytes(home.resolve(name + ".log")), StandardCharsets.UTF_8);
  }

  String output(String name) throws IOException {
    return Files.readString(home.resolve(name + ".out"));
  }

  /** Returns the executors that are alive. */
  List<ProcessHandle> executors() {
    return workers.stream().flatMap(Process::children).toList();
  }

  /** Waits for a condition, and fails with the logs if a process dies first or it takes forever. */
  void await(String what, ThrowingSupplier<Boolean> condition) throws Throwable {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      boolean failed =
          processes.stream().anyMatch(process -> !process.isAlive() && process.exitValue() != 0);
      if (condition.get()) {
        return;
      }
      if (failed || System.nanoTime() > deadline) {
        throw new AssertionError("Waited in vain for " + what + ".\n" + logs());
      }
      Thread.sleep(20);
    }
  }

  private String logs() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.list(home)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".log")).toList()) {
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        all.append(file.getFileName())
            .append(":\n")
            .append(text.substring(Math.max(0, text.length() - 3000)));
      }
    }
    return all.toString();
  }

  /** The master goes first, so that no worker is told to replace an executor. */
  private void destroy() {
    synchronized (processes) {
      for (Process process : processes) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  @Override
  public void close() throws IOException {
    destroy();
    Files.delete(home.resolve("jars"));
    Runtime.getRuntime().removeShutdownHook(guard);
  }
}
