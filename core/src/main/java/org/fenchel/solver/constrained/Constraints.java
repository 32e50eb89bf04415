package org.fenchel.solver.constrained;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Conjugate;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.L2Norm;
import org.fenchel.function.internal.set.Box;
import org.fenchel.function.internal.set.HalfSpace;
import org.fenchel.function.internal.set.Simplex;
import org.fenchel.function.internal.set.Singleton;
import org.fenchel.function.internal.set.Sublevel;
import org.fenchel.function.internal.set.UnevenBox;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.OperatorEntries;
import org.fenchel.solver.internal.Setup;

/** A model's sets as {@code Ax = b}, {@code Gx ≤ h} and smooth {@code cᵢ(x) ≤ boundᵢ}. */
final class Constraints {
  final LinearRows equalities;
  final LinearRows inequalities;
  final List<Curved> curved = new ArrayList<>();

  /** A smooth inequality, placed. */
  record Curved(int term, Oracle function, double bound) {}

  Constraints(Setup setup) {
    int n = setup.denseSize();
    this.equalities = new LinearRows(n);
    this.inequalities = new LinearRows(n);
    for (int index : setup.model().where(term -> term.function().has(Trait.INDICATOR))) {
      Term term = setup.model().term(index);
      Oracle set = term.function();
      if (set instanceof Sublevel sublevel) {
        addCurved(index, sublevel.function(), sublevel.bound(), setup);
      } else if (set instanceof Conjugate && set.conjugate() instanceof L2Norm norm) {
        addCurved(index, new SquaredDistance(1, null), norm.weight() * norm.weight() / 2, setup);
      } else if (!addLinear(index, term)) {
        throw setup.refusal(term + " is neither a smooth inequality nor made of linear ones");
      }
    }
  }

  private void addCurved(int index, Oracle f, double bound, Setup setup) {
    Oracle whole = new Term(f, setup.model().term(index).operator()).whole();
    curved.add(new Curved(index, whole.placedIn(setup.site()), bound));
  }

  private boolean addLinear(int index, Term term) {
    Oracle set = term.function();
    Dense k =
        Site.onHost(
            Precision.F64,
            site -> OperatorEntries.of(term.operator().placedIn(site), site).toHost());
    if (set instanceof Singleton point) {
      double[] b = point.coordinates().toDoubleArray();
      addBounds(index, k, i -> b[i], i -> b[i]);
    } else if (set instanceof Box box) {
      addBounds(index, k, i -> box.low(), i -> box.high());
    } else if (set instanceof UnevenBox box) {
      double[] low = box.low().toDoubleArray();
      double[] high = box.high().toDoubleArray();
      addBounds(index, k, i -> low[i], i -> high[i]);
    } else if (set instanceof HalfSpace half) {
      inequalities.add(index, k, half.normal().toDoubleArray(), half.offset());
    } else if (set instanceof Simplex simplex) {
      addBounds(index, k, i -> 0, i -> Double.POSITIVE_INFINITY);
      equalities.add(
          index, k, DoubleStream.generate(() -> 1).limit(k.rows()).toArray(), simplex.total());
    } else {
      return false;
    }
    return true;
  }

  private void addBounds(int index, Dense k, IntToDoubleFunction lows, IntToDoubleFunction highs) {
    for (int i = 0; i < k.rows(); i++) {
      double low = lows.applyAsDouble(i);
      double high = highs.applyAsDouble(i);
      if (low == high) {
        equalities.add(index, k, i, 1, low);
        continue;
      }
      if (Double.isFinite(low)) {
        inequalities.add(index, k, i, -1, low);
      }
      if (Double.isFinite(high)) {
        inequalities.add(index, k, i, 1, high);
      }
    }
  }

  /** Returns the number of inequalities: the linear ones, then the smooth ones. */
  int count() {
    return inequalities.count() + curved.size();
  }
}
