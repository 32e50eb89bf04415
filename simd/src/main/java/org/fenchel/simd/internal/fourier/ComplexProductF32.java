package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.Loop;

/** {@code out = a·b} element by element, with the imaginary part of b multiplied by a sign. */
public final class ComplexProductF32 extends Loop {
  public static final ComplexProductF32 PRODUCT = new ComplexProductF32();

  private ComplexProductF32() {}

  void run(Chunks chunks, PlanesF32 a, PlanesF32 b, float sign, PlanesF32 out, int length) {
    chunks.forEach(
        length,
        2,
        (worker, from, to) -> {
          int edge = from;
          if (isWide(4L * (to - from))) {
            edge += SPECIES.loopBound(to - from);
            wide(a, b, sign, out, from, edge);
          }
          plain(a, b, sign, out, edge, to);
        });
  }

  private static void wide(PlanesF32 a, PlanesF32 b, float sign, PlanesF32 out, int from, int to) {
    for (int i = from; i < to; i += LANES) {
      FloatVector ar = EXACT.cast(FloatVector.fromArray(SPECIES, a.re, a.reAt + i));
      FloatVector ai = EXACT.cast(FloatVector.fromArray(SPECIES, a.im, a.imAt + i));
      FloatVector br = EXACT.cast(FloatVector.fromArray(SPECIES, b.re, b.reAt + i));
      FloatVector bi = EXACT.cast(FloatVector.fromArray(SPECIES, b.im, b.imAt + i)).mul(sign);
      ar.mul(br).sub(ai.mul(bi)).intoArray(out.re, out.reAt + i);
      ar.mul(bi).add(ai.mul(br)).intoArray(out.im, out.imAt + i);
    }
  }

  private static void plain(PlanesF32 a, PlanesF32 b, float sign, PlanesF32 out, int from, int to) {
    for (int i = from; i < to; i++) {
      float ar = a.re[a.reAt + i];
      float ai = a.im[a.imAt + i];
      float br = b.re[b.reAt + i];
      float bi = b.im[b.imAt + i] * sign;
      out.re[out.reAt + i] = ar * br - ai * bi;
      out.im[out.imAt + i] = ar * bi + ai * br;
    }
  }

  @Override
  public IntConsumer warmUp() {
    PlanesF32 z = PlanesF32.zeros(WARM_UP_STEPS * LANES);
    return steps -> wide(z, z, 1, z, 0, steps * LANES);
  }
}
