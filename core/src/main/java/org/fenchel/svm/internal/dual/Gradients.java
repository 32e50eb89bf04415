package org.fenchel.svm.internal.dual;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.DualArrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the gradient up to date as variables change: of all of them, or after shrinking, of those
 * that may still move. The others catch up in one go, with each variable's net change.
 */
final class Gradients {
  private final SvmDual whole;
  private final ClassPair pair;
  private final KernelMatrix kernel;
  private final KernelTerms terms;
  private final boolean[] moved;

  /** {@code Kβ} at each slot, for the coefficients in {@link #applied}. */
  private final Dense scores;

  private final double[] applied;
  private final double[] onHost;
  private final Dense activeScores;

  /** The working set's old values, in case the deadline abandons a change. */
  private final double[] before;

  private final Dense savedScores;

  private SvmDual active;

  /** The place of each active variable in the whole problem, while they differ. */
  private int @Nullable [] places;

  Gradients(SvmDual whole, ClassPair pair, KernelMatrix kernel, Workspace workspace) {
    this.whole = whole;
    this.pair = pair;
    this.kernel = kernel;
    terms = new KernelTerms(kernel.blockSize());
    moved = new boolean[pair.size()];
    scores = workspace.zeros(Shape.of(pair.size()), Precision.F64);
    activeScores = workspace.zeros(Shape.of(whole.size() / 2), Precision.F64);
    applied = new double[pair.size()];
    onHost = new double[pair.size()];
    before = new double[kernel.blockSize()];
    savedScores = workspace.zeros(scores.shape(), Precision.F64);

    active = whole;
    restore();
  }

  /** Returns the variables whose gradient is current. */
  SvmDual active() {
    return active;
  }

  boolean isShrunk() {
    return places != null;
  }

  /** Returns the sum of a slot's variables, of which regression has two. */
  double coefficient(int slot) {
    return whole.beta[slot]
        + (whole.size() > applied.length ? whole.beta[applied.length + slot] : 0);
  }

  /** Returns {@code Kβ} at each slot. It is current unless the problem is shrunk. */
  double[] scores() {
    return onHost;
  }

  /**
   * Takes the new values of a working set, and returns whether any differs. If the deadline
   * abandons it, the variables keep their old values.
   */
  boolean update(WorkingSet set, WorkingSetProblem solved) {
    for (int k = 0; k < set.count(); k++) {
      before[k] = active.beta[set.member(k)];
    }
    boolean finished = false;
    try {
      boolean changed = apply(set, solved);
      finished = true;
      return changed;
    } finally {
      if (!finished) {
        takeBack(set);
      }
    }
  }

  private void takeBack(WorkingSet set) {
    for (int k = 0; k < set.count(); k++) {
      active.beta[set.member(k)] = before[k];
      whole.beta[places != null ? places[set.member(k)] : set.member(k)] = before[k];
    }
    if (places != null) {
      activeScores.slice(0, active.size()).write(Arrays.copyOf(onHost, active.size()));
    } else {
      Arrays.setAll(applied, this::coefficient);
      scores.write(onHost);
    }
  }

  private boolean apply(WorkingSet set, WorkingSetProblem solved) {
    terms.clear();
    boolean changed = false;
    for (int k = 0; k < set.count(); k++) {
      int variable = set.member(k);
      double delta = solved.beta[k] - active.beta[variable];
      changed |= delta != 0;
      active.beta[variable] = solved.beta[k];
      if (places != null && delta != 0) {
        whole.beta[places[variable]] = solved.beta[k];
        terms.add(active.points[variable], delta, false);
      }
    }
    if (places != null) {
      Dense sums = activeScores.slice(0, active.size());
      kernel.addToSelection(terms, sums);
      sums.read(onHost);
      active.setScores(onHost, active.size());
    } else {
      for (int k = 0; k < set.count(); k++) {
        takeChange(set.member(k) % applied.length, whole.isFree(set.member(k)));
      }
      applyTerms();
      publish();
    }
    return changed;
  }

  private void takeChange(int slot, boolean free) {
    double coefficient = coefficient(slot);
    if (coefficient != applied[slot]) {
      terms.add(whole.points[slot], coefficient - applied[slot], moved[slot] && free);
      applied[slot] = coefficient;
      moved[slot] = true;
    }
  }

  private void applyTerms() {
    kernel.addRows(terms, pair, true, scores.slice(0, pair.positives()));
    if (pair.size() > pair.positives()) {
      kernel.addRows(terms, pair, false, scores.slice(pair.positives(), pair.size()));
    }
    terms.clear();
  }

  private void publish() {
    scores.read(onHost);
    whole.setScores(onHost, applied.length);
  }

  /** Drops the settled variables if they are at least half, and returns whether it did. */
  boolean shrink(SvmDual.Values values) {
    int count = 0;
    for (int i = 0; i < active.size(); i++) {
      count += active.isUnsettled(i, values) ? 1 : 0;
    }
    if (count < 2 || count > active.size() / 2) {
      return false;
    }
    int[] kept = new int[count];
    int[] keptPlaces = new int[count];
    for (int i = 0, k = 0; k < count; i++) {
      if (active.isUnsettled(i, values)) {
        keptPlaces[k] = places == null ? i : places[i];
        kept[k++] = i;
      }
    }
    active = active.restrict(kept, values);
    places = keptPlaces;
    kernel.select(active.points);
    activeScores.slice(0, count).fill(0);
    Arrays.fill(onHost, 0, count, 0);
    return true;
  }

  /** Returns the number of slots whose coefficient is not zero. */
  int supportCount() {
    int count = 0;
    for (int slot = 0; slot < applied.length; slot++) {
      count += coefficient(slot) != 0 ? 1 : 0;
    }
    return count;
  }

  /** Returns the number of kernel rows that {@link #restore} would need. */
  int pendingCount() {
    int count = 0;
    for (int slot = 0; places != null && slot < applied.length; slot++) {
      count += coefficient(slot) != applied[slot] ? 1 : 0;
    }
    return count;
  }

  /**
   * Makes all variables active, and brings their gradient up to date. If the deadline abandons it,
   * the problem stays shrunk, and the next call goes on where it left off.
   */
  void restore() {
    for (int slot = 0; slot < applied.length; ) {
      slot = catchUp(slot);
    }
    active = whole;
    places = null;
    publish();
  }

  /** Applies a block of the changes from a slot on, all or none. Returns the slot after them. */
  private int catchUp(int first) {
    double[] old = Arrays.copyOfRange(applied, first, applied.length);
    savedScores.assign(scores);
    terms.clear();
    int slot = first;
    for (; slot < applied.length && terms.count() < kernel.blockSize(); slot++) {
      takeChange(slot, whole.isFree(slot));
    }
    boolean finished = false;
    try {
      applyTerms();
      finished = true;
      return slot;
    } finally {
      if (!finished) {
        System.arraycopy(old, 0, applied, first, old.length);
        scores.assign(savedScores);
      }
    }
  }

  /** Goes on from the {@link #scores} as the caller has corrected them. */
  void adoptScores() {
    scores.write(onHost);
    whole.setScores(onHost, applied.length);
  }

  /** Returns the whole problem's point, for a device to read or to set. */
  DualArrays arrays() {
    return whole.arrays(onHost);
  }

  /** Goes on from the {@link #arrays} as a device has set them. */
  void adoptPoint() {
    Arrays.setAll(applied, this::coefficient);
    adoptScores();
  }

  /** Widens the bounds of the whole problem by a factor, and keeps what it can of the point. */
  void widen(double factor) {
    double stretch = whole.widen(factor);
    for (int slot = 0; slot < applied.length; slot++) {
      applied[slot] = coefficient(slot);
      onHost[slot] *= stretch;
    }
    adoptScores();
  }
}
