package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.kernel.internal.fourier.Roots;
import org.fenchel.simd.internal.loop.Loop;

/**
 * A stage like {@link ButterflyF32} for any odd radix p. With {@code s, d = x[q] ± x[p − q]} and
 * {@code θ = 2πqk/p}, the outputs k and p − k are {@code a ∓ ib}, where {@code a = x₀ + Σ s·cos θ}
 * and {@code b = Σ d·sin θ} over {@code 0 < q < p/2}. The p − 1 rows at {@code spare} hold s and d.
 */
public final class AnyPrimeF32 extends Loop {
  public static final AnyPrimeF32 BUTTERFLY = new AnyPrimeF32();

  private AnyPrimeF32() {}

  /** Returns the pairs cos θ and sin θ, with q running faster than k. */
  static float[] roots(int p) {
    int half = p / 2;
    float[] roots = new float[2 * half * half];
    for (int i = 0; i < half * half; i++) {
      int turns = (i / half + 1) * (i % half + 1);
      roots[2 * i] = (float) Roots.real(turns, p);
      roots[2 * i + 1] = (float) -Roots.imaginary(turns, p);
    }
    return roots;
  }

  void run(int p, float[] roots, float[] z, int start, int leg, float[] w, int count, int spare) {
    if (isWide((long) count * p * p * LANES)) {
      wide(p, roots, z, start, leg, w, count, spare);
    } else {
      for (int lane = 0; lane < LANES; lane++) {
        plain(p, roots, z, start + lane, leg, w, count, spare);
      }
    }
  }

  private static void wide(
      int p, float[] roots, float[] z, int start, int leg, float[] w, int count, int spare) {
    int half = p / 2;
    for (int b = 0, i = start, t = 0; b < count; b++) {
      FloatVector r0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
      FloatVector i0 = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
      FloatVector sumR = r0;
      FloatVector sumI = i0;
      for (int q = 1; q <= half; q++) {
        int s = spare + 2 * (q - 1) * ROW;
        FloatVector ur = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + q * leg));
        FloatVector ui = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + q * leg + LANES));
        FloatVector vr = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + (p - q) * leg));
        FloatVector vi = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + (p - q) * leg + LANES));
        EXACT.cast(ur.add(vr)).intoArray(z, s);
        EXACT.cast(ui.add(vi)).intoArray(z, s + LANES);
        EXACT.cast(ur.sub(vr)).intoArray(z, s + ROW);
        EXACT.cast(ui.sub(vi)).intoArray(z, s + ROW + LANES);
        sumR = EXACT.cast(sumR.add(EXACT.cast(ur.add(vr))));
        sumI = EXACT.cast(sumI.add(EXACT.cast(ui.add(vi))));
      }
      EXACT.cast(sumR).intoArray(z, i);
      EXACT.cast(sumI).intoArray(z, i + LANES);
      for (int k = 1; k <= half; k++) {
        int c = 2 * (k - 1) * half;
        FloatVector ar = r0;
        FloatVector ai = i0;
        FloatVector br = EXACT.cast(FloatVector.zero(SPECIES));
        FloatVector bi = br;
        for (int q = 0; q < half; q++) {
          int s = spare + 2 * q * ROW;
          float cos = roots[c + 2 * q];
          float sin = roots[c + 2 * q + 1];
          ar =
              EXACT.cast(
                  ar.add(EXACT.cast(EXACT.cast(FloatVector.fromArray(SPECIES, z, s)).mul(cos))));
          ai =
              EXACT.cast(
                  ai.add(
                      EXACT.cast(
                          EXACT.cast(FloatVector.fromArray(SPECIES, z, s + LANES)).mul(cos))));
          br =
              EXACT.cast(
                  br.add(
                      EXACT.cast(EXACT.cast(FloatVector.fromArray(SPECIES, z, s + ROW)).mul(sin))));
          bi =
              EXACT.cast(
                  bi.add(
                      EXACT.cast(
                          EXACT
                              .cast(FloatVector.fromArray(SPECIES, z, s + ROW + LANES))
                              .mul(sin))));
        }
        int u = t + 2 * (k - 1);
        int v = t + 2 * (p - k - 1);
        FloatVector xr = EXACT.cast(EXACT.cast(ar).add(EXACT.cast(bi)));
        FloatVector xi = EXACT.cast(EXACT.cast(ai).sub(EXACT.cast(br)));
        FloatVector yr = EXACT.cast(EXACT.cast(ar).sub(EXACT.cast(bi)));
        FloatVector yi = EXACT.cast(EXACT.cast(ai).add(EXACT.cast(br)));
        FloatVector wur = EXACT.cast(FloatVector.broadcast(SPECIES, w[u]));
        FloatVector wui = EXACT.cast(FloatVector.broadcast(SPECIES, w[u + 1]));
        EXACT.cast(EXACT.cast(xr.mul(wur)).sub(EXACT.cast(xi.mul(wui)))).intoArray(z, i + k * leg);
        EXACT
            .cast(EXACT.cast(xr.mul(wui)).add(EXACT.cast(xi.mul(wur))))
            .intoArray(z, i + k * leg + LANES);
        FloatVector wvr = EXACT.cast(FloatVector.broadcast(SPECIES, w[v]));
        FloatVector wvi = EXACT.cast(FloatVector.broadcast(SPECIES, w[v + 1]));
        EXACT
            .cast(EXACT.cast(yr.mul(wvr)).sub(EXACT.cast(yi.mul(wvi))))
            .intoArray(z, i + (p - k) * leg);
        EXACT
            .cast(EXACT.cast(yr.mul(wvi)).add(EXACT.cast(yi.mul(wvr))))
            .intoArray(z, i + (p - k) * leg + LANES);
      }
      i += ROW;
      t += 2 * (p - 1);
      if (t == w.length) {
        t = 0;
        i += (p - 1) * leg;
      }
    }
  }

  private static void plain(
      int p, float[] roots, float[] z, int start, int leg, float[] w, int count, int spare) {
    int half = p / 2;
    for (int b = 0, i = start, t = 0; b < count; b++) {
      float r0 = z[i];
      float i0 = z[i + LANES];
      float sumR = r0;
      float sumI = i0;
      for (int q = 1; q <= half; q++) {
        int s = spare + 2 * (q - 1) * ROW;
        float ur = z[i + q * leg];
        float ui = z[i + q * leg + LANES];
        float vr = z[i + (p - q) * leg];
        float vi = z[i + (p - q) * leg + LANES];
        z[s] = ur + vr;
        z[s + LANES] = ui + vi;
        z[s + ROW] = ur - vr;
        z[s + ROW + LANES] = ui - vi;
        sumR = sumR + (ur + vr);
        sumI = sumI + (ui + vi);
      }
      z[i] = sumR;
      z[i + LANES] = sumI;
      for (int k = 1; k <= half; k++) {
        int c = 2 * (k - 1) * half;
        float ar = r0;
        float ai = i0;
        float br = 0;
        float bi = 0;
        for (int q = 0; q < half; q++) {
          int s = spare + 2 * q * ROW;
          float cos = roots[c + 2 * q];
          float sin = roots[c + 2 * q + 1];
          ar = ar + z[s] * cos;
          ai = ai + z[s + LANES] * cos;
          br = br + z[s + ROW] * sin;
          bi = bi + z[s + ROW + LANES] * sin;
        }
        int u = t + 2 * (k - 1);
        int v = t + 2 * (p - k - 1);
        float xr = ar + bi;
        float xi = ai - br;
        float yr = ar - bi;
        float yi = ai + br;
        z[i + k * leg] = xr * w[u] - xi * w[u + 1];
        z[i + k * leg + LANES] = xr * w[u + 1] + xi * w[u];
        z[i + (p - k) * leg] = yr * w[v] - yi * w[v + 1];
        z[i + (p - k) * leg + LANES] = yr * w[v + 1] + yi * w[v];
      }
      i += ROW;
      t += 2 * (p - 1);
      if (t == w.length) {
        t = 0;
        i += (p - 1) * leg;
      }
    }
  }

  @Override
  public IntConsumer warmUp() {
    int p = 7;
    int spare = 2 * WARM_UP_STEPS * p * ROW;
    float[] z = new float[spare + p * ROW];
    float[] roots = roots(p);
    float[] w = new float[4 * (p - 1)];
    return steps -> wide(p, roots, z, 0, 2 * ROW, w, steps, spare);
  }
}
