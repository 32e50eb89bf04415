package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ExcerptsTest {
  private static final double[] VALUES = {1, 0, -5, 3, 0, 3};

  @Test
  void theLargestGoBySizeAndTiesByPlace() {
    assertThat(Excerpts.largest(VALUES, 2)).containsExactly(2, 3);
    assertThat(Excerpts.largest(VALUES, 9)).containsExactly(2, 3, 5, 0);
  }

  @Test
  void zerosAreShownOnlyIfAllFits() {
    assertThat(Excerpts.allOrLargest(VALUES, 6)).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(Excerpts.allOrLargest(VALUES, 5)).containsExactly(0, 2, 3, 5);
  }

  @Test
  void textIsCutBetweenCharactersAndStaysOnItsLine() {
    assertThat(Excerpts.printable("a\n😀😀😀😀😀", 6)).isEqualTo("a 😀...");
    assertThat(Excerpts.printable("😀😀😀😀", 4)).isEqualTo("😀😀😀😀");
  }
}
