package org.fenchel.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path folder;

  @Test
  void withoutACommitTheEarlierFileStaysAndNothingIsLeft() throws IOException {
    Path file = Files.writeString(folder.resolve("result"), "earlier");
    try (OutputFile output = OutputFile.create(file)) {
      output.stream().write(new byte[200_000]);
    }
    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("result");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aCommitWritesThroughALinkAndKeepsThePermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("private"), "earlier");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
    try (OutputFile output = OutputFile.create(link)) {
      output.stream().write('x');
      output.commit();
    }
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("x");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void aPlaceThatCannotBeWrittenIsBadInput() {
    assertThatThrownBy(() -> OutputFile.create(folder.resolve("missing/out")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("folder does not exist");
    assertThatThrownBy(() -> OutputFile.create(folder.resolve("x".repeat(300))))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> OutputFile.create(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("folder");
  }
}
