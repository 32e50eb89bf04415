package org.fenchel.io.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.mps.Programs.dense;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One program, in all the ways that it gets saved. */
class FormsTest {
  private static final String FIXED =
      """
      NAME          PLAN
      ROWS
       N  COST
       L  WOOD
       G  TIME
      COLUMNS
          CHAIR     COST               1.5   WOOD                2.
          CHAIR     TIME               -.5
          TABLE     COST                -3   WOOD             4.E+1
      RHS
          RHS       WOOD               100   TIME                 7
      RANGES
          RNG       WOOD                10
      BOUNDS
       UP BND       CHAIR               12
       FR BND       TABLE
      ENDATA
      """;
  private static final String FREE = FIXED.replaceAll(" +", " ");

  @TempDir Path folder;

  private static Program plan(String chairName, String woodName) {
    ProgramBuilder plan = Program.builder();
    var chair = plan.variable(chairName, 0, 12);
    var table = plan.free("TABLE");
    plan.minimize().plus(1.5, chair).plus(-3, table);
    plan.constraint(woodName).plus(2, chair).plus(40, table).between(90, 100);
    plan.constraint("TIME").plus(-0.5, chair).atLeast(7);
    return plan.build();
  }

  private MpsProgram read(String text, MpsForm form) throws IOException {
    return Programs.read(folder, text, MpsOptions.defaults().form(form));
  }

  private void assertIsThePlan(String text) throws IOException {
    assertIsThePlan(text, "CHAIR", "WOOD");
  }

  private void assertIsThePlan(String text, String chair, String wood) throws IOException {
    MpsProgram read = read(text, MpsForm.AUTO);
    Programs.assertSame(read.program(), plan(chair, wood));
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void fixedAndFreeForm() throws IOException {
    assertIsThePlan(FIXED);
    assertIsThePlan(FREE);
    assertIsThePlan(FREE.replace(' ', '\t'));
    assertIsThePlan(FREE.replace("\n ", "\n"));
    assertIsThePlan(FIXED.indent(3));
    assertIsThePlan(FREE.replace("\n ", "\n    "));
    for (MpsForm form : MpsForm.values()) {
      Programs.assertSame(read(FIXED, form).program(), plan("CHAIR", "WOOD"));
    }
  }

  @Test
  void namesWithSpacesAndLongNames() throws IOException {
    assertIsThePlan(FIXED.replace("CHAIR", "A B 1").replace("WOOD", "W  2"), "A B 1", "W  2");
    assertIsThePlan(FIXED.replace("CHAIR", "A B 1"), "A B 1", "WOOD");
    assertIsThePlan(FIXED.replace("BND", "B D"));
    assertIsThePlan(FIXED.replace("CHAIR", "chairs[oak,2024]"), "chairs[oak,2024]", "WOOD");
  }

  @Test
  void namesThatLookLikeSomethingElse() throws IOException {
    for (String name :
        List.of("1", "1e5", "RHS", "NAME", "BOUNDS", "SOS", "$x", "*x", "MARKER", "inf")) {
      assertIsThePlan(FREE.replace("CHAIR", name).replace("WOOD", name), name, name);
      String padded = (name + "     ").substring(0, 6);
      assertIsThePlan(
          FIXED.replace("CHAIR ", padded).replace("WOOD  ", padded).replace("WOOD", name),
          name,
          name);
    }
  }

  @Test
  void omittedSetNames() throws IOException {
    assertIsThePlan(FIXED.replace(" RHS", "    ").replace("RNG", "   ").replace("BND", "   "));
    assertIsThePlan(FREE.replace(" RHS", "").replace(" RNG", "").replace(" BND", ""));
  }

  @Test
  void aBlankNameRepeatsTheOneAbove() throws IOException {
    assertIsThePlan(FIXED.replace("CHAIR     TIME", "          TIME").replace("FR BND", "FR    "));
  }

  @Test
  void comments() throws IOException {
    String commented =
        FIXED
            .replace("-.5", "-.5   $ hours, WOOD 3")
            .replace(" L  WOOD", "* a note\n L  WOOD      $ in planks\n  * another, of 5 words")
            .replace(
                "BOUNDS\n",
                "BOUNDS\n              $ nothing else\n*UP BND       TABLE                1\n")
            .replace("ENDATA\n", "ENDATA\nWritten on Monday\n\u001a");
    assertIsThePlan(commented);
    assertIsThePlan(commented.replaceAll(" +", " "));
    assertIsThePlan(commented.replace("WOOD", "W  2"), "CHAIR", "W  2");
  }

  @Test
  void sequenceNumbersInTheMarginOfACard() throws IOException {
    assertIsThePlan(
        FIXED
            .lines()
            .map(line -> String.format(Locale.ROOT, "%-72s00000010\n", line))
            .collect(Collectors.joining()));
  }

  @Test
  void aNumberThatOverrunsItsColumnsIsReadWhole() throws IOException {
    String text = FIXED.replace("WOOD", "W  2").replace("       4.E+1", "4.000000000000e+01");
    assertIsThePlan(text.replace("         -.5", "-5.00000000000e-01"), "CHAIR", "W  2");
  }

  @Test
  void aLineWithTwoMeaningsIsRefusedUntilTheFormIsGiven() throws IOException {
    String text = "ROWS\n L  R\n L  S\nCOLUMNS\n    X R 1     S                    2\nENDATA\n";
    assertThatThrownBy(() -> read(text, MpsForm.AUTO))
        .hasMessageContainingAll("line 5", "MpsOptions.form(FIXED)");
    assertThat(dense(read(text, MpsForm.FREE).program().constraintMatrix()))
        .isDeepEqualTo(new double[][] {{1}, {2}});
    assertThat(read(text, MpsForm.FIXED).program().variables()).containsExactly("X R 1");
    assertThat(read(text.replace("X R", "X Q"), MpsForm.AUTO).program().variables())
        .containsExactly("X Q 1");
  }

  @Test
  void aFileCannotChangeItsFormHalfway() {
    String text = FIXED.replace("WOOD", "W  2").replace(" UP BND       CHAIR", " UP BND CHAIR");
    assertThatThrownBy(() -> read(text, MpsForm.AUTO))
        .hasMessageContainingAll("line 15", "line 4 is in fixed form");
  }

  @Test
  void lineEndsAndBlankLines() throws IOException {
    for (String text : List.of(FIXED, FREE)) {
      assertIsThePlan(text.replace("\n", "\r\n"));
      assertIsThePlan(text.replace("\n", "\r"));
      assertIsThePlan("\n" + text.replace("\n", " \t\n\n  \n"));
      assertIsThePlan(text.strip());
      assertIsThePlan("\ufeff" + text);
    }
  }

  @Test
  void encodingsAndGzipUnderAnyName() throws IOException {
    String text = FIXED.replace("CHAIR   ", "café n°1").replace("WOOD", "bûch");
    Path file = folder.resolve("my model.txt");
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, Charset.forName("windows-1252"))) {
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write(text.getBytes(charset));
      }
      Programs.assertSame(MpsFiles.read(file).program(), plan("café n°1", "bûch"));
    }
  }

  @Test
  void theLocaleChangesNothing() throws IOException {
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("tr-TR"));
      assertIsThePlan("objsense min\n" + FREE.replace("ENDATA", " LO BND TABLE -INF\nendata"));
      Path file = folder.resolve("written.mps");
      MpsFiles.write(plan("CHAIR", "WOOD"), file);
      assertIsThePlan(Files.readString(file));
    } finally {
      Locale.setDefault(before);
    }
  }
}
