package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for any file, tried on every file that a command reads. */
@ParameterizedClass
@MethodSource("org.fenchel.cli.Slot#all")
class EveryCommandTest {
  @TempDir static Path inputs;
  @TempDir Path folder;

  private final Slot slot;
  private Path output;
  private byte[] clean;

  EveryCommandTest(Slot slot) {
    this.slot = slot;
  }

  @BeforeAll
  static void writeInputs() throws IOException {
    Inputs.writeAll(inputs);
  }

  @BeforeEach
  void readInput() throws IOException {
    output = folder.resolve(slot.output());
    clean = Files.readAllBytes(inputs.resolve(slot.input()));
  }

  private Path saved(byte[] content) throws IOException {
    return Files.write(folder.resolve("my " + slot.input()), content);
  }

  private byte[] outputOf(byte[] content) throws IOException {
    Files.deleteIfExists(output);
    Run run = Run.fenchel(slot.command(inputs, saved(content), output));
    assertThat(run.exit()).as(run.err()).isZero();
    return Files.readAllBytes(output);
  }

  @Test
  void theWayItWasSavedChangesNothing() throws IOException {
    Map<String, byte[]> forms = new LinkedHashMap<>(Map.of("gzip", Inputs.gzip(clean)));
    if (slot.isText()) {
      String text = new String(clean, StandardCharsets.UTF_8);
      forms.put("a byte-order mark", ("\ufeff" + text).getBytes(StandardCharsets.UTF_8));
      forms.put("CRLF", text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8));
      forms.put("CR", text.replace("\n", "\r").getBytes(StandardCharsets.UTF_8));
      forms.put(
          "no final newline",
          text.substring(0, text.length() - 1).getBytes(StandardCharsets.UTF_8));
      forms.put(
          "blank lines", ("\n" + text.replace("\n", "\n\n")).getBytes(StandardCharsets.UTF_8));
      forms.put("UTF-16", ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE));
      forms.put("UTF-32", ("\ufeff" + text).getBytes("UTF-32LE"));
    }
    byte[] expected = outputOf(clean);
    for (Map.Entry<String, byte[]> form : forms.entrySet()) {
      assertThat(outputOf(form.getValue())).as(form.getKey()).isEqualTo(expected);
    }
  }

  @Test
  void theLocaleChangesNothing() throws IOException {
    byte[] expected = outputOf(clean);
    Locale locale = Locale.getDefault();
    try {
      for (String tag : List.of("tr-TR", "ar-EG-u-nu-arab")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertThat(outputOf(clean)).as(tag).isEqualTo(expected);
      }
    } finally {
      Locale.setDefault(locale);
    }
  }

  @Test
  void aBadFileIsNamedInOneMessageAndAnEarlierOutputStays() throws IOException {
    Files.writeString(output, "earlier");
    byte[] junk = new byte[3000];
    new Random(2).nextBytes(junk);
    byte[] packed = Inputs.gzip(clean);

    assertRefused(folder.resolve("missing " + slot.input()));
    assertRefused(saved(new byte[0]));
    assertRefused(saved(junk));
    assertRefused(saved(Arrays.copyOf(packed, packed.length * 2 / 3)));
    // Rows of data carry no mark of their end.
    if (!slot.input().matches(".*\\.(txt|csv|range)")) {
      assertRefused(saved(Arrays.copyOf(clean, clean.length * 2 / 3)));
    }
    assertThat(output).hasContent("earlier");
  }

  private void assertRefused(Path file) {
    Run run = Run.fenchel(slot.command(inputs, file, output));

    assertThat(run.exit()).as(run.out() + run.err()).isEqualTo(2);
    assertThat(run.err()).startsWith("fenchel: ").contains(file.toString()).hasLineCount(1);
  }

  @Test
  void anOutputThatIsThisInputOrCannotBeWrittenIsRefused() throws IOException {
    Path file = saved(clean);
    Files.createSymbolicLink(output, file);

    for (Path bad : List.of(output, folder.resolve("nowhere").resolve(slot.output()))) {
      Run run = Run.fenchel(slot.command(inputs, file, bad));
      assertThat(run.exit()).as(run.out() + run.err()).isEqualTo(2);
      assertThat(run.err()).contains(bad.toString());
    }
    assertThat(file).hasBinaryContent(clean);
  }
}
