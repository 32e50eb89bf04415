package org.fenchel.io.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that must give a message and never a program. In the texts, a semicolon ends a line. */
class RefusalsTest {
  /** Six lines. */
  private static final String BODY = "ROWS; N cost; L r;COLUMNS; x cost 1 r 2; y cost 3;";

  private static final String WHOLE =
      "NAME p;OBJSENSE; MAX;"
          + BODY
          + "RHS; s r 12;RANGES; s r 2;BOUNDS; UP b x 4; FR b y;QUADOBJ; x y -1;ENDATA";

  @TempDir Path folder;

  private void assertRefused(String lines, String... parts) {
    assertThatThrownBy(() -> Programs.read(folder, lines.replace(';', '\n'), MpsOptions.defaults()))
        .as(lines)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("p.mps")
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ~ z q 1~                          | 7 | the row "q" is not declared
          ~ z r NaN~                        | 7 | "NaN" is not a number
          ~ z r 1,5~                        | 7 | decimal point
          ~ z r 1.5.2~                      | 7 | "1.5.2" is not a number
          ~ *z r 1..~                       | 7 | "1.." is not a number
          ~ z r 1e~                         | 7 | "1e" is not a number
          ~ z r inf~                        | 7 | is infinite
          ~ z cost -1e20~                   | 7 | is infinite
          ~ z r 1 cost~                     | 7 | one or two pairs
          ~ z r 1 r 1~                      | 7 | "z" has a second entry in the row "r"
          ~ y r 1; x r 1~                   | 8 | "x" has a second entry in the row "r"
          ~ y cost 1~                       | 7 | second entry in the objective
          ~ M 'MARKER' 'INTORG'; z r 1~     | 8 | "z" is an integer
          ~ S1 s 'MARKER' 'SOSORG'~         | 7 | special ordered set
          BOUNDS; BV b x                    | 8 | MpsOptions.relax(true)
          BOUNDS; UI b x 3                  | 8 | MpsOptions.relax(true)
          BOUNDS; SC b x 3                  | 8 | semi-continuous
          BOUNDS; UP b z 3                  | 8 | the column "z" is not declared
          BOUNDS; UP b x                    | 8 | "x" is not a number
          BOUNDS; XX b x 1                  | 8 | "XX" is not a type of bound
          BOUNDS; LO b x 1e30               | 8 | leaves no value
          BOUNDS; FX b x -inf               | 8 | leaves no value
          RHS; s q 1                        | 8 | the row "q" is not declared
          RHS; s r 1; s r 2                 | 9 | another right-hand side
          RHS; s r -1e30                    | 8 | infinite right-hand side
          RHS; s cost 1e30                  | 8 | infinite right-hand side
          RANGES; s r 1;RHS; s r 1e30       | 10 | range from an infinite
          QUADOBJ; x y 1; y x 1             | 9 | call the section QMATRIX
          QMATRIX; x y 1                    | 7 | call the section QUADOBJ
          QMATRIX; x y 1; y x 2             | 7 | differs from its mirror image
          QUADOBJ; x z 1                    | 8 | the column "z" is not declared
          QUADOBJ; x x 1;QMATRIX; x x 1     | 9 | quadratic section already
          QSECTION r; x x 1                 | 7 | not the objective
          QCMATRIX   r; x x 1               | 7 | quadratic constraint
          CSECTION k 0.0 QUAD; x            | 7 | conic constraint
          SOS; S1 s; x 1                    | 7 | special ordered sets
          INDICATORS; IF r x 1              | 7 | indicator constraints
          ENDATA;SOS; S1 s                  | 8 | special ordered sets
          BOUND; UP b x 1                   | 7 | "BOUND" is not a section
          ENDATA;NAME q;ROWS; N c           | 9 | one program
          OBJSENSE UP                       | 7 | MAX or MIN
          """)
  void aFaultIsNamedWithItsLine(String lines, int line, String cause) {
    assertRefused(BODY + lines + ";ENDATA;", "line " + line + ":", cause);
  }

  @Test
  void faultsBeforeTheColumns() {
    assertRefused("", "empty");
    assertRefused("* only this;;", "empty");
    assertRefused("\\ from CPLEX;Minimize; obj: x;End;", "line 1", "LP format");
    assertRefused("a,b;1,2;", "line 1", "starts with NAME or ROWS");
    assertRefused("ROWS; N c; X r;ENDATA;", "line 3", "not a type of row");
    assertRefused("ROWS; N c; L c;ENDATA;", "line 3", "a second row is named \"c\"");
    assertRefused("ROWS; N c;RHS;ENDATA;", "line 3", "before any COLUMNS");
    assertRefused("ROWS; N c;COLUMNS;ENDATA;", "no variables");
    assertRefused("OBJNAME r;" + BODY + "ENDATA;", "OBJNAME", "\"r\"");
    assertRefused("OBJSENSE;" + BODY + "ENDATA;", "line 2", "neither MAX nor MIN");
  }

  @Test
  void linesThatACrashZeroedAreMissed() {
    assertRefused(WHOLE.replace(" UP b x 4", "\0".repeat(9)), "line 16", "zero bytes");
  }

  @Test
  void aFileCutAnywhereIsCutOff() throws IOException {
    assertThat(Programs.read(folder, WHOLE.replace(';', '\n'), MpsOptions.defaults()).name())
        .isEqualTo("p");
    for (int length = "NAME".length(); length < WHOLE.length(); length++) {
      assertRefused(WHOLE.substring(0, length), "cut off");
    }
  }

  @Test
  void damageGivesAProgramOrAMessageAndNeverACrash() throws IOException {
    Random random = new Random(3);
    byte[] letters = " \n\t$*-.e1xr'N\u00ff\0".getBytes(StandardCharsets.ISO_8859_1);
    String fixed =
        "ROWS; N  C; E  R 1;COLUMNS;    X 1       R 1                  1   C                    2;ENDATA";
    Path file = folder.resolve("p.mps");
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] bytes =
          (trial % 2 == 0 ? WHOLE : fixed).replace(';', '\n').getBytes(StandardCharsets.UTF_8);
      for (int hit = 0; hit <= trial % 3; hit++) {
        bytes[random.nextInt(bytes.length)] = letters[random.nextInt(letters.length)];
      }
      try {
        assertThat(MpsFiles.read(Files.write(file, bytes)).program().variables()).isNotEmpty();
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith(file.toString()).doesNotContain("\n", "\0", "null");
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 399);
  }
}
