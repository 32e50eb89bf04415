package org.fenchel.kernel.internal.backend;

import java.util.Optional;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;

/** Another back end's kernels, for a back end that replaces only some. */
public abstract class ForwardingKernels implements Kernels {
  private final Kernels host;

  protected ForwardingKernels(Kernels host) {
    this.host = host;
  }

  @Override
  public VectorKernels vectors(Precision precision) {
    return host.vectors(precision);
  }

  @Override
  public ReductionKernels reductions(Precision precision) {
    return host.reductions(precision);
  }

  @Override
  public ProxKernels proxes(Precision precision) {
    return host.proxes(precision);
  }

  @Override
  public MapKernels maps(Precision precision) {
    return host.maps(precision);
  }

  @Override
  public RowKernels rows(Precision precision) {
    return host.rows(precision);
  }

  @Override
  public StencilKernels stencils(Precision precision) {
    return host.stencils(precision);
  }

  @Override
  public FourierKernels fourier(Precision precision) {
    return host.fourier(precision);
  }

  @Override
  public FilterKernels filters(Precision precision) {
    return host.filters(precision);
  }

  @Override
  public ImageKernels images(Precision precision) {
    return host.images(precision);
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return host.matrices(precision);
  }

  @Override
  public GramKernels grams(Precision precision) {
    return host.grams(precision);
  }

  @Override
  public SmoKernels smo(Precision precision) {
    return host.smo(precision);
  }

  @Override
  public double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z) {
    return host.combineAndDot(a, x, b, y, out, z);
  }

  @Override
  public Optional<TvSweep> tvSweep(TvArrays arrays) {
    return host.tvSweep(arrays);
  }

  @Override
  public Gram gram(KernelFormula formula, Points rows, Points columns, Workspace workspace) {
    return host.gram(formula, rows, columns, workspace);
  }

  @Override
  public Optional<FactorKernels> factorisations() {
    return host.factorisations();
  }

  @Override
  public Kernels host() {
    return memory().device() == Device.HOST ? this : host;
  }

  @Override
  public void close() {
    host.close();
  }
}
