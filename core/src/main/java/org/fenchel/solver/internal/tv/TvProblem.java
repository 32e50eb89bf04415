package org.fenchel.solver.internal.tv;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.certificate.ProblemScales;

/**
 * A model of the form {@code g(u) + λ·TV(u)} for a data term {@code g}, which the image kernels
 * serve.
 *
 * @param fit the data term, with the box if there is one
 * @param fitTerm the index of the data term in the model
 * @param boxTerm that of a separate box
 * @param priorTerm that of the total variation
 */
public record TvProblem(
    ImageFit fit,
    double lambda,
    int groupSize,
    Gradient gradient,
    int fitTerm,
    OptionalInt boxTerm,
    int priorTerm) {

  /** Returns the model's parts, if it has that form. */
  public static Optional<TvProblem> find(CompositeProblem model) {
    List<Integer> priors = model.where(TvProblem::isPrior);
    List<Integer> boxes = model.where(term -> term.isDirect() && term.function() instanceof Box);
    if (priors.size() != 1 || boxes.size() > 1 || model.terms().size() != 2 + boxes.size()) {
      return Optional.empty();
    }
    int priorTerm = priors.get(0);
    int fitTerm =
        model.all().stream()
            .filter(i -> i != priorTerm && !boxes.contains(i))
            .findFirst()
            .orElseThrow();
    OptionalInt boxTerm = boxes.isEmpty() ? OptionalInt.empty() : OptionalInt.of(boxes.get(0));
    Optional<ImageFit> fit = ImageFits.of(model.term(fitTerm));
    if (boxTerm.isPresent()) {
      fit =
          fit.flatMap(free -> ImageFits.confined(free, (Box) model.term(boxes.get(0)).function()));
    }
    Term prior = model.term(priorTerm);
    double lambda = ((Norm) prior.function()).weight();
    Gradient gradient = (Gradient) prior.operator();
    return fit.filter(found -> found.fit().weight() > 0)
        .map(
            found ->
                new TvProblem(
                    found, lambda, groupSize(prior), gradient, fitTerm, boxTerm, priorTerm));
  }

  private static boolean isPrior(Term term) {
    return term.operator() instanceof Gradient gradient
        && (term.function() instanceof GroupNorm || term.function() instanceof L1Norm)
        && gradient.shape().size() > 0
        && TvArrays.isRegular(gradient.shape().rank(), gradient.firstWeight(), groupSize(term));
  }

  private static int groupSize(Term prior) {
    return prior.function() instanceof GroupNorm norm
        ? norm.groupSize(prior.operator().output().count())
        : 1;
  }

  /** Returns the kernels' view of a method's iterates. */
  public TvArrays arrays(Site site, Tensor image, Tensor field) {
    Tensor data = fit.data();
    return new TvArrays(
        fit.fit(),
        Dense.blocksOf(site.placeUnrounded(data)),
        Dense.blocksOf(site.place(data)),
        Dense.blocksOf(image),
        Dense.blocksOf(field),
        groupSize,
        lambda,
        gradient.firstWeight());
  }

  /**
   * Returns the problem's duality gap, given the largest magnitude of its data if that is known.
   */
  public TvGap gap(ProblemScales scales, OptionalDouble magnitude) {
    PixelFit own = fit.fit();
    boolean hasBound = own.strongConvexity() > 0 || own.isBounded();
    double[] range =
        hasBound && magnitude.isPresent()
            ? new double[] {-magnitude.getAsDouble(), magnitude.getAsDouble()}
            : PixelTerms.range(fit.data());
    return new TvGap(own, range[0], range[1], lambda, fit.data().size(), scales);
  }
}
