package org.fenchel.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class SuiteTest {
  private static List<String> names(boolean quick, String... filters) {
    return Suite.select(List.of(filters), quick).stream().map(Suite.Race::name).toList();
  }

  @Test
  void thePageHasAPlaceForEveryTableAndNoOther() throws IOException {
    List<String> places =
        Files.readAllLines(Path.of("../docs/performance.md")).stream()
            .filter(line -> line.matches("<!-- (?!end )\\w+ -->"))
            .map(line -> line.split(" ", -1)[1])
            .toList();

    assertThat(places).containsExactlyElementsOf(Suite.byTable(Suite.RACES).keySet());
  }

  @Test
  void aFilterReachesRacesThatTheQuickModeLeavesOut() {
    assertThat(names(true)).contains("svm/fashion").doesNotContain("svm/a9a");
    assertThat(names(true, "a9a", "lasso/"))
        .containsExactly("svm/a9a", "lasso/reuters", "lasso/dense");
    assertThat(names(false)).hasSameSizeAs(Suite.RACES).doesNotHaveDuplicates();
  }

  @Test
  void aProgramThatIsNotInstalledBecomesARowThatSaysSo() {
    MissingException missing =
        catchThrowableOfType(MissingException.class, () -> TimedProcess.run("no-such-peer"));

    assertThat(missing.row("Work").markdown(List.of())).contains("**missing**", "no-such-peer");
  }
}
