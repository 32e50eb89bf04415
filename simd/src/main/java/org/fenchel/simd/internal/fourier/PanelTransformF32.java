package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import java.util.Arrays;
import org.fenchel.kernel.internal.fourier.Chirp;
import org.fenchel.kernel.internal.fourier.ComplexArray;
import org.fenchel.kernel.internal.fourier.Radices;
import org.fenchel.kernel.internal.fourier.Roots;

/**
 * The forward transform of every lane of a panel, in place. A row of a panel is a vector of real
 * parts and then one of imaginary parts. Each lane is a line of its own, so nothing is shuffled.
 */
abstract class PanelTransformF32 {
  /** The numbers in a row. */
  static final int ROW = 2 * LANES;

  /** Where each frequency ends up, from the start of the panel. Entry n repeats entry 0. */
  final int[] order;

  /** The room that a panel needs, with its scratch rows. */
  final int span;

  private PanelTransformF32(int[] order, int rows) {
    this.order = order;
    // An odd number of rows keeps neighbouring panels out of each other's cache sets.
    this.span = Math.multiplyExact(rows | 1, ROW);
  }

  static PanelTransformF32 of(int n) {
    return Radices.needChirp(n) ? new Bluestein(n, Chirp.of(n)) : new MixedRadix(n, Radices.of(n));
  }

  /** Returns {@code (k mod n)·step} for {@code 0 ≤ k ≤ n}. */
  static int[] evenRows(int n, int step) {
    int[] rows = new int[n + 1];
    for (int k = 0; k < n; k++) {
      rows[k] = k * step;
    }
    return rows;
  }

  abstract void apply(float[] z, int panel);

  /**
   * Copies whole vectors of columns into panels, and takes them through the first stage on the way.
   * Returns false, having done nothing, if it cannot.
   */
  boolean loadStaged(PlanesF32 x, int at, int[] rows, float[] z, int start, int panels) {
    return false;
  }

  /** Transforms a panel, which {@link #loadStaged} may have filled. */
  void apply(float[] z, int panel, boolean staged) {
    apply(z, panel);
  }

  private static final class MixedRadix extends PanelTransformF32 {
    /**
     * A block of this many rows fits the first-level cache, and goes through all its stages there.
     */
    private static final int CACHED_ROWS = 32 * 1024 / (ROW * Float.BYTES);

    private final int n;
    private final int[] radices;
    private final float[][] twiddles;
    private final float[][] roots;

    MixedRadix(int n, int[] radices) {
      super(digitReversal(n, radices), n + (n > 1 ? radices[radices.length - 1] : 0));
      this.n = n;
      this.radices = radices;
      twiddles = new float[radices.length][];
      roots = new float[radices.length][];
      for (int stage = 0, block = n; stage < radices.length; block /= radices[stage++]) {
        int others = radices[stage] - 1;
        float[] w = new float[2 * others * (block / radices[stage])];
        for (int i = 0; i < w.length / 2; i++) {
          int turns = i / others * (i % others + 1);
          w[2 * i] = (float) Roots.real(turns, block);
          w[2 * i + 1] = (float) Roots.imaginary(turns, block);
        }
        twiddles[stage] = w;
        roots[stage] = AnyPrimeF32.roots(radices[stage]);
      }
    }

    private static int[] digitReversal(int n, int[] radices) {
      int[] order = new int[n + 1];
      for (int k = 0; k < n; k++) {
        int rest = k;
        int block = n;
        for (int radix : radices) {
          block /= radix;
          order[k] += rest % radix * block * ROW;
          rest /= radix;
        }
      }
      return order;
    }

    @Override
    void apply(float[] z, int panel) {
      finish(z, panel, n, 0, panel + n * ROW);
    }

    @Override
    boolean loadStaged(PlanesF32 x, int at, int[] rows, float[] z, int start, int panels) {
      boolean able = n % 4 == 0 && LoadingRadixFourF32.LOAD.isWide((long) n * ROW * panels);
      if (able) {
        LoadingRadixFourF32.wide(
            x.re, x.reAt + at, x.im, x.imAt + at, rows, z, start, span, panels, twiddles[0], n / 4);
      }
      return able;
    }

    @Override
    void apply(float[] z, int panel, boolean staged) {
      if (!staged) {
        apply(z, panel);
      }
      for (int part = 0; part < 4 && staged; part++) {
        finish(z, panel + part * (n / 4) * ROW, n / 4, 1, panel + n * ROW);
      }
    }

    /** Takes one block through the stages from {@code first} on. */
    private void finish(float[] z, int start, int rows, int first, int spare) {
      for (int stage = first, block = rows; stage < radices.length; stage++) {
        int radix = radices[stage];
        block /= radix;
        int leg = block * ROW;
        int count = rows / radix;
        float[] w = twiddles[stage];
        switch (radix) {
          case 2 ->
              (block == 1 ? EvenRadixF32.LAST_TWO : EvenRadixF32.TWO).run(z, start, leg, w, count);
          case 3 -> SmallPrimeF32.THREE.run(z, start, leg, w, count);
          case 4 -> EvenRadixF32.FOUR.run(z, start, leg, w, count);
          case 5 -> SmallPrimeF32.FIVE.run(z, start, leg, w, count);
          default -> AnyPrimeF32.BUTTERFLY.run(radix, roots[stage], z, start, leg, w, count, spare);
        }
        if (rows > CACHED_ROWS) {
          for (int part = 0; part < radix; part++) {
            finish(z, start + part * leg, block, stage + 1, spare);
          }
          return;
        }
      }
    }
  }

  /** The convolution of a {@link Chirp}, in two padded panels side by side. */
  private static final class Bluestein extends PanelTransformF32 {
    private final int n;
    private final PanelTransformF32 padded;
    private final float[] factors;
    private final float[] filter;
    private final int[] backwards;

    Bluestein(int n, Chirp chirp) {
      this(n, chirp, of(chirp.filter().length()));
    }

    private Bluestein(int n, Chirp chirp, PanelTransformF32 padded) {
      super(evenRows(n, ROW), 2 * (padded.span / ROW));
      this.n = n;
      this.padded = padded;
      factors = pairs(chirp.factors());
      filter = pairs(chirp.filter());
      backwards = new int[n];
      for (int k = 0; k < n; k++) {
        backwards[k] = padded.order[chirp.filter().length() - k];
      }
    }

    private static float[] pairs(ComplexArray values) {
      float[] pairs = new float[2 * values.length()];
      for (int k = 0; k < values.length(); k++) {
        pairs[2 * k] = (float) values.re[k];
        pairs[2 * k + 1] = (float) values.im[k];
      }
      return pairs;
    }

    @Override
    void apply(float[] z, int panel) {
      int second = panel + padded.span;
      PanelRowsF32.ROTATE.run(z, panel, order, factors, panel);
      Arrays.fill(z, panel + n * ROW, second, 0);
      padded.apply(z, panel);
      PanelRowsF32.ROTATE.run(z, panel, padded.order, filter, second);
      // The inverse transform is the forward one read backwards.
      padded.apply(z, second);
      PanelRowsF32.ROTATE.run(z, second, backwards, factors, panel);
    }
  }
}
