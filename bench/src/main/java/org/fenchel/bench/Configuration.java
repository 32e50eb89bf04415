package org.fenchel.bench;

import java.util.List;
import java.util.stream.Stream;
import org.fenchel.kernel.Backend;

/**
 * One way of running Fenchel, and so one column of the tables.
 *
 * @param flags for the JVM
 * @param explicit whether commands are told the back end
 */
public record Configuration(
    String label, Jdk jdk, List<String> flags, Backend backend, boolean explicit) {
  /** All that a program needs that embeds the library. */
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  public Configuration with(String... more) {
    return new Configuration(
        label, jdk, Stream.concat(flags.stream(), Stream.of(more)).toList(), backend, explicit);
  }

  /** Returns the launcher's command, to which the arguments are to be added. */
  public List<String> launcher() {
    return List.of(
        "env", "JAVA_HOME=" + jdk.home(), "JAVA_OPTS=" + String.join(" ", flags), "./fenchel");
  }

  /** Returns the options that send a command to this back end. */
  public List<String> options() {
    return explicit ? List.of("--backend", backend.toString()) : List.of();
  }

  /** Returns the command that starts a class of the benchmarks. */
  public List<Object> java(Class<?> main) {
    return java(System.getProperty("java.class.path"), main.getName());
  }

  public List<Object> java(String classPath, String main) {
    return List.of(jdk.java(), MODULE, flags, "-cp", classPath, main);
  }
}
