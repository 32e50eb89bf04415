package org.fenchel.bench;

import java.io.IOException;
import org.fenchel.kernel.Precision;

/**
 * What this machine gives plain C on all its cores, from {@code peers/limits.c}.
 *
 * @param read bytes a second from two arrays far larger than the cache
 * @param triad the same with a third array written, whose bytes count once
 * @param f32 operations a second in a loop of nothing but fused multiply-adds, which count twice
 * @param f32Alone the same on one core
 */
public record MachineLimits(double read, double triad, double f32, double f64, double f32Alone) {
  static MachineLimits measure() throws IOException, InterruptedException {
    TimedProcess run = TimedProcess.run(Peers.compile("limits"), ComparisonRun.CORES);
    return new MachineLimits(
        run.number("read"),
        run.number("triad"),
        run.number("f32"),
        run.number("f64"),
        run.number("f32_alone"));
  }

  public double flops(Precision precision) {
    return precision == Precision.F32 ? f32 : f64;
  }
}
