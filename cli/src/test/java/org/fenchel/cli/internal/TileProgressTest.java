package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.fenchel.imaging.TileStage;
import org.junit.jupiter.api.Test;

class TileProgressTest {
  /** Reads for 10 s, and does a quarter of the tiles in 200 s. */
  private static String shown(boolean terminal, boolean quiet) {
    StringWriter err = new StringWriter();
    Console console =
        new Console(new PrintWriter(err), new PrintWriter(err), terminal, new Interruption());
    long[] seconds = {0};
    TileProgress progress =
        new TileProgress(new TerminalBar(console, quiet), () -> seconds[0] * 1_000_000_000);
    seconds[0] = 10;
    progress.accept(TileStage.SURVEY, 1);
    seconds[0] = 210;
    progress.accept(TileStage.TILES, 0.25);
    progress.wipe();
    return err.toString();
  }

  @Test
  void theTimeLeftIsThatOfTheOtherTilesAndOfThePassesAfterThem() {
    assertThat(shown(true, false))
        .contains(" 24% [====  ", "solving tiles, about 11 min left")
        .endsWith(" \r");
  }

  @Test
  void aPipeAndQuietGetNothing() {
    assertThat(shown(false, false) + shown(true, true)).isEmpty();
  }
}
