package org.fenchel.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A finished script of Bash. */
record Shell(int exit, String out, String err) {
  /** Runs a script in a folder, with the JDK of the tests and none of the user's JVM options. */
  static Shell run(Path folder, Map<String, String> environment, String script)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile("fenchel-", ".out");
    Path err = Files.createTempFile("fenchel-", ".err");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-ec", script)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", script).isTrue();
      return new Shell(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  Shell succeeded() {
    assertThat(exit).as(out + err).isZero();
    return this;
  }
}
