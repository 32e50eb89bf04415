package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;

import java.util.function.IntConsumer;
import org.fenchel.simd.internal.loop.Loop;

/**
 * One stage of decimation in frequency, in place on a panel. A butterfly takes the rows {@code leg}
 * apart through a transform of the radix's length, and multiplies its outputs after the first by
 * twiddle factors. The table has those of one block, as pairs, and serves block after block.
 *
 * <p>A wide butterfly casts every result, not only its loads. Past some fifty vector operations C2
 * inlines the rest late, and would box those whose class it no longer knows.
 */
abstract class ButterflyF32 extends Loop {
  private final int radix;

  ButterflyF32(int radix) {
    this.radix = radix;
  }

  abstract void wide(float[] z, int start, int leg, float[] w, int count);

  abstract void plain(float[] z, int start, int leg, float[] w, int count);

  final void run(float[] z, int start, int leg, float[] w, int count) {
    if (isWide((long) count * radix * ROW)) {
      wide(z, start, leg, w, count);
    } else {
      plain(z, start, leg, w, count);
    }
  }

  @Override
  public final IntConsumer warmUp() {
    float[] z = new float[2 * WARM_UP_STEPS * radix * ROW];
    float[] w = new float[4 * (radix - 1)];
    return steps -> wide(z, 0, 2 * ROW, w, steps);
  }
}
