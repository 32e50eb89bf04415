package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.image.ImageFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A real process, since a signal cannot be faked. */
@DisabledOnOs(OS.WINDOWS)
class SignalTest {
  @Test
  @Timeout(120)
  void aSignalDuringTheSolveWritesThePointReached(@TempDir Path folder) throws Exception {
    Path out = folder.resolve("out.npy");
    Path report = folder.resolve("report.json");
    Process process =
        Run.process("-Dfenchel.terminal=true", "denoise --lambda 20 --tol 0 --json", Run.NOISY, out)
            .redirectOutput(report.toFile())
            .start();
    try {
      StringBuilder err = new StringBuilder();
      // The progress bar shows that the solve has begun.
      for (int c = 0; c >= 0 && !err.toString().contains("] gap "); err.append((char) c)) {
        c = process.getErrorStream().read();
      }
      // A background job inherits an ignored SIGINT, so this sends the other signal that is
      // handled.
      process.toHandle().destroy();
      err.append(new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
      Run run = new Run(process.waitFor(), Files.readString(report), err.toString());
      assertThat(run.json(3).get("status").asText()).isEqualTo("cancelled");
      assertThat(run.json(3).get("backend").asText()).isEqualTo("simd");
      assertThat(run.err()).contains("Wrote the image reached").doesNotContain("incubator");
      assertThat(ImageFiles.read(out).width()).isEqualTo(512);
    } finally {
      process.destroyForcibly();
    }
  }
}
