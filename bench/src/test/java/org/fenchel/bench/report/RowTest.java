package org.fenchel.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RowTest {
  private static String line(Row row) {
    return row.markdown(List.of("A", "B"));
  }

  @Test
  void aRatioIsThePeersTimeOverOursAndEachColumnHasItsOwnVerdict() {
    Row row = new Row("Work").race("Peer", 3, Map.of("A", 0.1, "B", 0.25)).atLeast(20);

    assertThat(line(row))
        .isEqualTo("| Work | Peer: 3.00 s | ≥ 20× | 100 ms, 30.0× | 250 ms, 12.0× **missed** |  |");
  }

  @Test
  void aPeerThatWinsIsSaidToEvenWhereTheTargetIsMet() {
    Row row = new Row("Work").race("Peer", 0.95, Map.of("A", 1.0)).atLeast(0.9);

    assertThat(line(row)).contains("0.95× **peer wins** |");
  }

  @Test
  void aLimitIsNoPeer() {
    assertThat(line(new Row("Work").against("bandwidth").cell("A", "9 GB/s", 0.9)))
        .contains("| 9 GB/s, 0.90× |");
  }

  @Test
  void aCeilingIsMissedFromAbove() {
    Row row = new Row("Work").cell("A", "x", 11).cell("B", "y", 13).atMost(12);

    assertThat(line(row)).contains("| ≤ 12× | x, 11.0× | y, 13.0× **missed** |");
  }

  @Test
  void unequalAccuracyLeavesNoRatioInTheTableOrTheChart() {
    Row row = new Row("Work").race("Peer", 3, Map.of("A", 0.1)).accuracy(false, "far apart");

    assertThat(line(row)).contains("**unequal accuracy**", "far apart").doesNotContain("×");
    assertThat(row.ratio("A")).isEmpty();
  }

  @Test
  void aPeersTextCannotBreakTheTable() {
    assertThat(line(new Row("Work").against("a|b\nc"))).contains("| a\\|b c |");
  }
}
