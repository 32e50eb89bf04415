package org.fenchel.kernel.internal.reference;

import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.backend.RowKernels;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.kernel.internal.backend.StencilKernels;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.fenchel.kernel.internal.image.ImageKernels;

/** The back end that can always run. */
public final class ReferenceProvider implements BackendProvider, Kernels {
  private final VectorKernels vectors = new ReferenceVectors();
  private final ReductionKernels reductions = new ReferenceReductions();
  private final ProxKernels proxes = new ReferenceProxes();
  private final StencilKernels stencils = new ReferenceStencils();
  private final MatrixKernels matrices = new ReferenceMatrices();
  private final GramKernels grams = new ReferenceGrams();
  private final SmoKernels smo = new ReferenceSmo();

  @Override
  public Backend backend() {
    return Backend.REFERENCE;
  }

  @Override
  public Optional<String> obstacle() {
    return Optional.empty();
  }

  @Override
  public String detail() {
    return "plain loops on one thread";
  }

  @Override
  public Kernels open(Request request, Kernels host) {
    return this;
  }

  @Override
  public VectorKernels vectors(Precision precision) {
    return vectors;
  }

  @Override
  public ReductionKernels reductions(Precision precision) {
    return reductions;
  }

  @Override
  public ProxKernels proxes(Precision precision) {
    return proxes;
  }

  @Override
  public MapKernels maps(Precision precision) {
    return ReferenceMaps.INSTANCE;
  }

  @Override
  public RowKernels rows(Precision precision) {
    return ReferenceRows.INSTANCE;
  }

  @Override
  public StencilKernels stencils(Precision precision) {
    return stencils;
  }

  @Override
  public FourierKernels fourier(Precision precision) {
    return ReferenceFourier.INSTANCE;
  }

  @Override
  public FilterKernels filters(Precision precision) {
    return ReferenceFilters.INSTANCE;
  }

  @Override
  public ImageKernels images(Precision precision) {
    return ReferenceImages.INSTANCE;
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return matrices;
  }

  @Override
  public GramKernels grams(Precision precision) {
    return grams;
  }

  @Override
  public SmoKernels smo(Precision precision) {
    return smo;
  }
}
