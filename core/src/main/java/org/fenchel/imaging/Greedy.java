package org.fenchel.imaging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.fenchel.imaging.internal.HoleFilling;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;

/**
 * Inpainting by keeping the largest Fourier coefficients. It is one step, under the driver for its
 * result's sake.
 */
final class Greedy implements Iteration {
  private static final String NAME = "greedy";

  private final MissingPixels holes;
  private final double energy;
  private final Site site;
  private final Operator fourier;
  private final Tensor spectrum;
  private Tensor image;

  private Greedy(MissingPixels holes, double energy, Site site) {
    this.holes = holes;
    this.energy = energy;
    this.site = site;
    this.image = holes.filledWith(0);
    this.fourier = OperatorHandle.open(ComplexPlanes.fourier(image)).placedIn(site);
    this.spectrum = site.zeros(fourier.output());
  }

  static Result<Tensor> fill(MissingPixels holes, double energy, Options options) {
    StopRule once =
        history ->
            history.size() > 1 ? List.of(new StopReason("energy", energy, energy)) : List.of();
    Driver driver = new Driver(options.stopRule(once).checkEvery(1), once, 1);
    Precision precision = options.precision().orElse(Precision.F32);
    return driver.solve(
        Workload.SMALL,
        workspace -> {
          Greedy greedy = new Greedy(holes, energy, new Site(workspace, precision));
          Outcome outcome = driver.run(greedy);
          return driver.result(greedy.image, outcome, NAME, workspace, precision);
        });
  }

  @Override
  public void step() {
    Tensor z = site.copy(ComplexPlanes.of(image));
    fourier.apply(z, spectrum);
    List<Dense> kept = new ArrayList<>();
    for (int channel = 0; channel < image.blocks().size(); channel++) {
      double[] moduli = ComplexPlanes.moduli(spectrum, channel);
      double least = threshold(moduli.clone());
      Arrays.setAll(moduli, i -> moduli[i] >= least ? 1 / holes.knownShare() : 0);
      kept.addAll(Collections.nCopies(2, Dense.wrap(moduli, image.shape())));
    }
    spectrum.multiply(spectrum, site.place(Tensor.ofBlocks(kept)));
    fourier.applyAdjoint(spectrum, z);
    image =
        HoleFilling.from(
            Blocks.map(ComplexPlanes.realPart(z), Dense::toHost),
            holes.filledWith(Double.NaN),
            true);
  }

  /** Returns the least modulus that is needed to reach the share of energy. */
  private double threshold(double[] moduli) {
    Arrays.sort(moduli);
    double wanted = energy * Arrays.stream(moduli).map(modulus -> modulus * modulus).sum();
    int index = moduli.length - 1;
    for (double sum = moduli[index] * moduli[index];
        sum < wanted && index > 0;
        sum += moduli[index] * moduli[index]) {
      index--;
    }
    return moduli[index];
  }

  @Override
  public Measurement measure() {
    fourier.apply(site.place(ComplexPlanes.of(image)), spectrum);
    return Measurement.of(ProximalMaps.groupNorms(spectrum, 2).sum());
  }
}
