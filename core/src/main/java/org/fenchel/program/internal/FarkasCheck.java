package org.fenchel.program.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.fenchel.kernel.SparseMatrix;

/**
 * Checks claims that a program is infeasible or unbounded, on the program as its user stated it.
 *
 * <p>In floating point a proof has flaws: sums that should be zero and are only nearly so. It
 * passes if it would be exact for coefficients that differ from the given ones by a share of {@link
 * #BACKWARD_ERROR}, and if with the given ones it rules out every point up to {@link #REACH} times
 * the size that its own data suggest.
 */
public final class FarkasCheck {
  public static final double BACKWARD_ERROR = 1e-11;
  public static final double REACH = 1e6;

  /** A proof must hold by this share of its terms, or it may be made of rounding errors. */
  private static final double MARGIN = 1e-11;

  /** A sum below this share of its terms is taken again in twice the precision. */
  private static final double CANCELLED = 1e-12;

  /**
   * Networks have proofs in whole numbers, which rounding to so many parts of the largest finds.
   */
  private static final double PARTS = 0x1p20;

  /** Shares of a candidate's largest entry below which the rest may be noise. */
  private static final double[] NOISE = {0, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5};

  private final ProblemData form;
  private final SparseMatrix transpose;
  private final double[] rowNorms;
  private final double[] columnNorms;

  /** A proof with a largest entry of about 1, and the amount by which it holds. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Proof(double[] vector, double margin) {}

  public FarkasCheck(ProblemData form) {
    this.form = form;
    rowNorms = SparseProduct.rowUnits(form.a());
    transpose = form.a().transpose();
    columnNorms = SparseProduct.rowUnits(transpose);
  }

  /** Returns a Farkas certificate that is the candidate but for its scale and noise. */
  public Optional<Proof> farkas(double[] candidate) {
    double[] y = Arrays.copyOf(candidate, form.rows());
    for (int i = 0; i < y.length; i++) {
      y[i] = Double.isFinite(y[i] > 0 ? form.rowLower()[i] : form.rowUpper()[i]) ? y[i] : 0;
    }
    return cleaned(y, rowNorms, this::checkFarkas);
  }

  /** Returns a ray of descent that is the candidate but for its scale and noise. */
  public Optional<Proof> ray(double[] candidate) {
    double[] d = Arrays.copyOf(candidate, form.columns());
    for (int j = 0; j < d.length; j++) {
      d[j] = Double.isFinite(d[j] > 0 ? form.upper()[j] : form.lower()[j]) ? 0 : d[j];
    }
    return cleaned(d, columnNorms, this::checkRay);
  }

  private static Optional<Proof> cleaned(
      double[] vector, double[] norms, Function<double[], Balance> weigh) {
    double largest = ProblemData.largest(vector);
    if (!(largest > 0 && largest < Double.POSITIVE_INFINITY)) {
      return Optional.empty();
    }
    double heaviest = 0;
    for (int i = 0; i < vector.length; i++) {
      vector[i] /= largest;
      heaviest = Math.max(heaviest, Math.abs(vector[i]) * norms[i]);
    }
    for (double noise : NOISE) {
      boolean changed = noise == 0;
      for (int i = 0; i < vector.length; i++) {
        if (vector[i] != 0 && Math.abs(vector[i]) * norms[i] < noise * heaviest) {
          vector[i] = 0;
          changed = true;
        }
      }
      if (changed) {
        Balance balance = weigh.apply(vector);
        if (balance.holds()) {
          return Optional.of(proof(vector, balance));
        }
        if (!(balance.margin > 0)) {
          return Optional.empty();
        }
      }
    }
    for (int i = 0; i < vector.length; i++) {
      vector[i] = Math.rint(PARTS * vector[i]) / PARTS;
    }
    Balance rounded = weigh.apply(vector);
    return rounded.holds() ? Optional.of(proof(vector, rounded)) : Optional.empty();
  }

  /** A power of two brings the largest entry to between 1 and 2 without changing a digit. */
  private static Proof proof(double[] vector, Balance balance) {
    double scale = Math.scalb(1.0, -Math.getExponent(ProblemData.largest(vector)));
    return new Proof(ProblemData.times(scale, vector), scale * balance.margin);
  }

  /** Returns {@code M·v}, with sums that cancel free of rounding errors. */
  private static SparseProduct times(SparseMatrix matrix, double[] v) {
    SparseProduct product = new SparseProduct(matrix.rows()).add(matrix, v);
    for (int i = 0; i < product.sums.length; i++) {
      if (Math.abs(product.sums[i]) < CANCELLED * product.sizes[i]) {
        product.sums[i] = SparseProduct.precisely(0, matrix, i, v);
      }
    }
    return product;
  }

  /** The least that {@code yᵀ(s − Ax)} can be, for {@code s} and {@code x} within their sides. */
  private Balance checkFarkas(double[] y) {
    Balance balance = new Balance();
    for (int i = 0; i < y.length; i++) {
      if (y[i] != 0) {
        double limit = y[i] > 0 ? form.rowLower()[i] : form.rowUpper()[i];
        balance.add(y[i] * limit, Math.abs(y[i] * limit));
        balance.suggest(limit, rowNorms[i]);
      }
    }
    SparseProduct z = times(transpose, y);
    for (int j = 0; j < z.sums.length; j++) {
      double sum = -z.sums[j];
      double side = sum > 0 ? form.lower()[j] : form.upper()[j];
      if (z.sizes[j] > 0 && Double.isFinite(side)) {
        balance.add(sum * side, Math.abs(side) * Math.max(Math.abs(sum), 1e-4 * z.sizes[j]));
      }
      if (z.sizes[j] > 0 && Math.abs(sum) > BACKWARD_ERROR * z.sizes[j]) {
        balance.suggest(Double.isFinite(side) ? side : 0, 1);
      }
      balance.forbid(
          sum, z.sizes[j], Double.isInfinite(form.upper()[j]), Double.isInfinite(form.lower()[j]));
    }
    return balance;
  }

  /** The descent {@code −cᵀd}, with {@code Qd = 0} and {@code Ad} leading to no limit. */
  private Balance checkRay(double[] d) {
    Balance balance = new Balance();
    for (int j = 0; j < d.length; j++) {
      if (d[j] != 0) {
        balance.add(-form.c()[j] * d[j], Math.abs(form.c()[j] * d[j]));
        balance.suggest(form.c()[j], columnNorms[j]);
      }
    }
    SparseProduct moved = times(form.a(), d);
    for (int i = 0; i < moved.sums.length; i++) {
      balance.forbid(
          moved.sums[i],
          moved.sizes[i],
          Double.isFinite(form.rowLower()[i]),
          Double.isFinite(form.rowUpper()[i]));
    }
    SparseProduct curved = times(form.q(), d);
    for (int j = 0; j < d.length; j++) {
      balance.forbid(curved.sums[j], curved.sizes[j], true, true);
    }
    return balance;
  }

  /** What speaks for a proof, and what against it. */
  private static final class Balance {
    private double margin;
    private double terms;
    private double flaws;
    private double size = 1;
    private boolean nearlyExact = true;

    void add(double term, double termSize) {
      margin += term;
      terms += termSize;
    }

    /** Notes that a solution's entries might have to be as large as {@code value / norm}. */
    void suggest(double value, double norm) {
      size = Math.max(size, Math.abs(value) / norm);
    }

    /** Counts the part of a sum that has a forbidden sign. */
    void forbid(double sum, double sumSize, boolean negative, boolean positive) {
      double wrong =
          Math.max(
              negative ? -sum : Double.NEGATIVE_INFINITY,
              positive ? sum : Double.NEGATIVE_INFINITY);
      flaws += Math.max(0, wrong);
      nearlyExact &= wrong <= BACKWARD_ERROR * sumSize;
    }

    boolean holds() {
      return nearlyExact && margin > MARGIN * terms && margin >= REACH * size * flaws;
    }
  }
}
