package org.fenchel.solver.internal.tv;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.calculus.Regularised;
import org.fenchel.function.internal.calculus.Scaled;
import org.fenchel.function.internal.calculus.Translated;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.loss.KullbackLeibler;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.function.internal.set.Box;
import org.fenchel.function.internal.set.Singleton;
import org.fenchel.function.internal.set.UnevenBox;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.operator.internal.Mask;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Repeated;

/** Recognises the terms that say the same as an {@link ImageFit}. */
final class ImageFits {
  private ImageFits() {}

  static Optional<ImageFit> of(Term term) {
    if (term.isDirect()) {
      return of(term.function());
    }
    Operator k = term.operator() instanceof Repeated copies ? copies.inner() : term.operator();
    if (!(k instanceof Mask mask)) {
      return Optional.empty();
    }
    // Bounds on the kept pixels would not hold in the holes.
    return of(term.function())
        .filter(kept -> !kept.fit().isClamped())
        .map(
            kept -> new ImageFit(kept.fit().withHoles(), Blocks.map(kept.data(), mask::withHoles)));
  }

  private static Optional<ImageFit> of(Oracle f) {
    if (f instanceof ImageFit fit) {
      return Optional.of(fit);
    }
    if (f instanceof SquaredDistance square) {
      return square
          .centre()
          .map(centre -> new ImageFit(PixelFit.PLAIN.times(square.weight()), centre));
    }
    if (f instanceof Translated shifted && shifted.inner() instanceof L1Norm norm) {
      return Optional.of(
          new ImageFit(PixelFit.of(PixelLoss.ABSOLUTE).times(norm.weight()), shifted.offset()));
    }
    if (f instanceof KullbackLeibler divergence) {
      return Optional.of(
          new ImageFit(
              PixelFit.of(PixelLoss.POISSON).between(0, Double.POSITIVE_INFINITY),
              divergence.counts()));
    }
    if (f instanceof Singleton point) {
      return Optional.of(new ImageFit(PixelFit.of(PixelLoss.EXACT), point.coordinates()));
    }
    if (f instanceof Scaled scaled) {
      return of(scaled.inner())
          .map(inner -> new ImageFit(inner.fit().times(scaled.factor()), inner.data()));
    }
    if (f instanceof Regularised sum && sum.inner() instanceof Box box) {
      return of(sum.square()).flatMap(square -> confined(square, box));
    }
    return f instanceof UnevenBox box ? ofKnownPixels(box) : Optional.empty();
  }

  /** Adds a box, unless it leaves no pixel a finite loss or excludes one that is fixed. */
  static Optional<ImageFit> confined(ImageFit term, Box box) {
    PixelFit fit = term.fit();
    double low = Math.max(fit.low(), box.low());
    double high = Math.min(fit.high(), box.high());
    double[] fixed =
        fit.loss() == PixelLoss.EXACT ? PixelTerms.range(term.data()) : new double[] {low, high};
    return low < high && low <= fixed[0] && fixed[1] <= high
        ? Optional.of(new ImageFit(fit.between(low, high), term.data()))
        : Optional.empty();
  }

  /** Recognises a box that fixes some pixels, and gives all the others one range. */
  private static Optional<ImageFit> ofKnownPixels(UnevenBox box) {
    Tensor data = box.low().copy(Precision.F64);
    Box others = null;
    for (int channel = 0; channel < data.blocks().size(); channel++) {
      Dense known = Dense.blocksOf(data).get(channel);
      Dense high = Dense.blocksOf(box.high()).get(channel).toHost();
      for (int i = 0; i < known.length(); i++) {
        if (known.get(i) < high.get(i)) {
          others = others != null ? others : new Box(known.get(i), high.get(i));
          if (known.get(i) != others.low() || high.get(i) != others.high()) {
            return Optional.empty();
          }
          known.set(i, Double.NaN);
        }
      }
    }
    return others == null
        ? Optional.empty()
        : confined(new ImageFit(PixelFit.of(PixelLoss.EXACT).withHoles(), data), others);
  }
}
