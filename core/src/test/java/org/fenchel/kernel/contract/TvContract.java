package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.ImageScenarios;
import org.fenchel.machine.internal.TvScenarios;
import org.junit.jupiter.api.Test;

/** The fused total-variation sweep, against the same method made of the reference's primitives. */
public interface TvContract extends Subject {
  @Test
  default void totalVariationIteratesAndGapsMatch() {
    TvScenarios.smallImages(this);
  }

  @Test
  default void totalVariationMatchesAcrossBandsAndPasses() {
    TvScenarios.largeImages(this);
  }

  @Test
  default void totalVariationKeepsPagesApart() {
    TvScenarios.pages(this);
  }

  @Test
  default void totalVariationOfVolumesMatches() {
    TvScenarios.smallVolumes(this);
  }

  @Test
  default void totalVariationOfVolumesMatchesAcrossBandsAndPasses() {
    TvScenarios.largeVolumes(this);
  }

  @Test
  default void totalVariationMatchesWithEveryDataTerm() {
    TvScenarios.dataTerms(this);
  }

  @Test
  default void dataTermsMatch() {
    ImageScenarios.dataTerms(this);
  }

  @Test
  default void admmPassesOverTheTotalVariationMatch() {
    ImageScenarios.splittings(this);
  }

  @Test
  default void sumsOverPiecesOfAnImageMatch() {
    ImageScenarios.margins(this);
  }
}
