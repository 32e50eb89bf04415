package org.fenchel.imaging;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjLongConsumer;
import org.fenchel.imaging.internal.Variation;
import org.fenchel.kernel.Tensor;

/** What every {@link Restoration} can be told. */
record RestorationSettings(
    OptionalDouble lambda, Variation variation, Optional<ObjLongConsumer<Tensor>> observer) {
  static final RestorationSettings DEFAULT =
      new RestorationSettings(
          OptionalDouble.empty(), new Variation(TvNorm.ISOTROPIC, false, 1), Optional.empty());

  RestorationSettings withLambda(double weight) {
    return new RestorationSettings(OptionalDouble.of(weight), variation, observer);
  }

  RestorationSettings with(Variation changed) {
    return new RestorationSettings(lambda, changed, observer);
  }

  RestorationSettings observedBy(ObjLongConsumer<Tensor> other) {
    return new RestorationSettings(lambda, variation, Optional.of(other));
  }
}
