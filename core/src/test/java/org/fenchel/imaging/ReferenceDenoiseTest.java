package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceDenoiseTest extends DenoiseContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.005, 0.05, 0.3})
  void theNoiseLevelIsFoundDespiteEdges(double sigma) {
    assertThat(NoiseLevel.estimate(picture(200, 300, 1, sigma)))
        .isCloseTo(sigma, withinPercentage(4));
    assertThat(NoiseLevel.estimate(picture(1, 5000, 1, sigma)))
        .isCloseTo(sigma, withinPercentage(6));
  }

  @Test
  void qualityOfAConstantShift() {
    Tensor clean = Tensor.wrap(DoubleStream.generate(() -> 0.5).limit(90).toArray(), 9, 10);
    Tensor shifted = clean.copy(Precision.F64);
    shifted.fill(0.6);
    ImageQuality quality = ImageQuality.of(shifted, clean);
    assertThat(quality.psnr()).isCloseTo(20, within(1e-9));
    assertThat(quality.nmse()).isCloseTo(0.04, within(1e-12));
    assertThat(quality.ssim()).isCloseTo(0.6001 / 0.6101, within(1e-9));
  }
}
