package org.fenchel.simd.internal.loop;

import java.util.function.IntConsumer;

/**
 * An inner loop in two forms that give the same bits: a <em>wide</em> one on the Vector API, and a
 * <em>plain</em> one that also finishes what is left over.
 *
 * <p>Until the optimising compiler has compiled it, wide code boxes every vector and is many times
 * slower than plain code. So the plain form does all the work until {@link Warmup} has warmed up
 * the wide one, which it does for loops that have proved busy and for those that a job will need.
 *
 * <p>Most calls of a warm-up take no step, so C2 takes a loop for one that seldom runs, and would
 * rather spill inside it than before it. A wide form that is short of registers therefore returns
 * from those calls before its loop, and a tile also makes the others long.
 */
public abstract class Loop {
  /** The number of vector steps in a warm-up that is not empty. */
  public static final int WARM_UP_STEPS = 3;

  /** With so many steps among the empty calls, C2 gives a loop the first claim to the registers. */
  protected static final int LONG_WARM_UP = 96;

  /** A loop that returns early bears so many empty calls, and is then compiled sooner. */
  protected static final int MANY_EMPTY_CALLS = 300;

  private volatile boolean compiled;

  /** The plain work after which to ask for a warm-up: at first, about what compiling costs. */
  private long busy = 1 << 23;

  /** Counted without a lock, since a lost update only delays the warm-up. Negative once asked. */
  private long plainElements;

  /** Returns whether to use the wide form, for a call with this much work. */
  public final boolean isWide(long elements) {
    Warmup.Mode mode = Warmup.mode();
    if (mode != Warmup.Mode.ADAPTIVE || compiled) {
      return mode != Warmup.Mode.PLAIN;
    }
    if (plainElements >= 0 && (plainElements += elements) > busy) {
      plainElements = Long.MIN_VALUE;
      Warmup.request(this);
    }
    return false;
  }

  /**
   * The same for a loop whose plain form is dozens of times slower. Once that has had much work, it
   * waits for the warm-up, which it would otherwise delay by taking the compiler's core.
   */
  public final boolean isWideOrSoon(long elements) {
    if (isWide(elements)) {
      return true;
    }
    if (plainElements < 0 && (plainElements += elements) > Long.MIN_VALUE + busy) {
      Warmup.giveWay(this);
    }
    return compiled && Warmup.mode() != Warmup.Mode.PLAIN;
  }

  /**
   * Returns a task that runs a given number of wide steps, at most {@link #typicalSteps}, on
   * scratch data.
   */
  public abstract IntConsumer warmUp();

  /** Returns how many empty calls go with each that takes steps. */
  protected int emptyCalls() {
    return 60;
  }

  /** Returns the steps of the one call in many that is not empty. */
  protected int typicalSteps() {
    return WARM_UP_STEPS;
  }

  final boolean isCompiled() {
    return compiled;
  }

  /**
   * Ends a warm-up. If it failed, perhaps because the compiler was busy, it is tried again after
   * much more work.
   */
  final void settle(boolean success) {
    busy = Math.min(busy << 6, 1L << 50);
    plainElements = 0;
    compiled = success;
  }
}
