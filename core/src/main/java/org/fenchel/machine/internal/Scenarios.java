package org.fenchel.machine.internal;

import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cases that use every kernel. Both {@code fenchel backends --check} and the tests run them. */
public final class Scenarios {
  private Scenarios() {}

  /** Takes cases, and checks them. */
  public interface Sink {
    /**
     * What the scenario records may differ from the reference by so many units in the last place.
     */
    void check(String name, double ulps, Consumer<Arena> scenario);
  }

  public static void all(Sink sink) {
    VectorScenarios.arithmetic(sink);
    VectorScenarios.conversion(sink);
    VectorScenarios.reductions(sink);
    VectorScenarios.notANumber(sink);
    ProxScenarios.elementwise(sink);
    ProxScenarios.groups(sink);
    ProxScenarios.differences(sink);
    MapScenarios.everyLength(sink);
    MapScenarios.specialValues(sink);
    MapScenarios.largest(sink);
    FactorScenarios.cholesky(sink);
    FactorScenarios.triangular(sink);
    FactorScenarios.qr(sink);
    FactorScenarios.eigen(sink);
    FactorScenarios.svd(sink);
    FourierScenarios.complex(sink);
    FourierScenarios.real(sink);
    FourierScenarios.products(sink);
    FourierScenarios.normalEquations(sink);
    FilterScenarios.convolutions(sink);
    FilterScenarios.wavelets(sink);
    RowScenarios.elements(sink);
    RowScenarios.products(sink);
    MatrixScenarios.gemm(sink);
    MatrixScenarios.alignedGemm(sink);
    MatrixScenarios.gemv(sink);
    MatrixScenarios.heldMatrices(sink);
    MatrixScenarios.sparse(sink);
    MatrixScenarios.unevenRows(sink);
    MatrixScenarios.accumulate(sink);
    PdhgScenarios.steps(sink);
    GramScenarios.kernelRows(sink);
    GramScenarios.squareBlocks(sink);
    GramScenarios.symmetricProducts(sink);
    GramScenarios.wideMatrices(sink);
    GramScenarios.smoScans(sink);
    DualScenarios.rounds(sink);
    TvScenarios.smallImages(sink);
    TvScenarios.largeImages(sink);
    TvScenarios.pages(sink);
    TvScenarios.smallVolumes(sink);
    TvScenarios.largeVolumes(sink);
    TvScenarios.dataTerms(sink);
    ImageScenarios.dataTerms(sink);
    ImageScenarios.splittings(sink);
    ImageScenarios.margins(sink);
  }

  /** Lengths around each multiple of every vector width, and around the chunks of threads. */
  static IntStream lengths() {
    return IntStream.concat(
        IntStream.rangeClosed(0, 35),
        IntStream.of(47, 48, 49, 63, 64, 65, 255, 256, 257, 1031, 8191, 8193, 70_001));
  }
}
