package org.fenchel.imaging;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjLongConsumer;
import org.fenchel.kernel.Tensor;

/** What every {@link Restoration} can be told. */
record Settings(
    OptionalDouble lambda, Variation variation, Optional<ObjLongConsumer<Tensor>> observer) {
  static final Settings DEFAULT =
      new Settings(
          OptionalDouble.empty(), new Variation(TvNorm.ISOTROPIC, false, 1), Optional.empty());

  Settings withLambda(double weight) {
    return new Settings(OptionalDouble.of(weight), variation, observer);
  }

  Settings with(Variation changed) {
    return new Settings(lambda, changed, observer);
  }

  Settings observedBy(ObjLongConsumer<Tensor> other) {
    return new Settings(lambda, variation, Optional.of(other));
  }
}
