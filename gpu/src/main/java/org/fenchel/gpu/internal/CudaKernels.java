package org.fenchel.gpu.internal;

import java.util.Optional;
import java.util.function.Consumer;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.backend.KernelLaunch;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.Memory;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.RowKernels;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.kernel.internal.backend.StencilKernels;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.kernel.internal.saddle.PdhgArrays;
import org.fenchel.kernel.internal.saddle.PdhgStep;
import org.jspecify.annotations.Nullable;

/** The kernels of one solve on one GPU. */
final class CudaKernels implements Kernels {
  private final Pool pool;
  private final Tables tables;
  private final Kernels host;
  private final Launcher.Activity activity;
  private final @Nullable Cublas cublas;
  private final Families f32;
  private final Families f64;

  private record Families(
      Launcher launcher,
      VectorKernels vectors,
      ReductionKernels reductions,
      ProxKernels proxes,
      StencilKernels stencils,
      MatrixKernels matrices,
      GramKernels grams) {
    Families(Launcher launcher, @Nullable Cublas cublas) {
      this(
          launcher,
          new CudaVectors(launcher),
          new CudaReductions(launcher),
          new CudaProxes(launcher),
          new CudaStencils(launcher),
          new CudaMatrices(launcher, cublas),
          new CudaGrams(launcher));
    }
  }

  CudaKernels(Gpu gpu, boolean useCublas, Kernels host, @Nullable Consumer<KernelLaunch> observer) {
    this(new Pool(gpu), useCublas, host, new Launcher.Activity(observer));
  }

  private CudaKernels(Pool pool, boolean useCublas, Kernels host, Launcher.Activity activity) {
    this.pool = pool;
    this.host = host;
    this.activity = activity;
    tables = new Tables(pool);
    cublas = useCublas ? openCublas(pool) : null;
    f32 = new Families(new Launcher(pool, tables, Precision.F32, activity), cublas);
    f64 = new Families(new Launcher(pool, tables, Precision.F64, activity), cublas);
  }

  private static Cublas openCublas(Pool pool) {
    try {
      return new Cublas(pool);
    } catch (LinkageError e) {
      throw new BackendUnavailableException(
          Backend.CUDA,
          "cuBLAS 12 (libcublas.so.12 or cublas64_12.dll) did not load; install it from the CUDA 12 toolkit, or leave cuBLAS off");
    }
  }

  private Families in(Precision precision) {
    return precision == Precision.F32 ? f32 : f64;
  }

  @Override
  public Memory memory() {
    return pool;
  }

  @Override
  public VectorKernels vectors(Precision precision) {
    return in(precision).vectors();
  }

  @Override
  public ReductionKernels reductions(Precision precision) {
    return in(precision).reductions();
  }

  @Override
  public ProxKernels proxes(Precision precision) {
    return in(precision).proxes();
  }

  @Override
  public MapKernels maps(Precision precision) {
    return new CudaMaps(in(precision).launcher());
  }

  @Override
  public RowKernels rows(Precision precision) {
    return new CudaRows(in(precision).launcher());
  }

  @Override
  public StencilKernels stencils(Precision precision) {
    return in(precision).stencils();
  }

  @Override
  public FourierKernels fourier(Precision precision) {
    return new CudaFourier(in(precision).launcher());
  }

  @Override
  public FilterKernels filters(Precision precision) {
    return new CudaFilters(in(precision).launcher());
  }

  @Override
  public ImageKernels images(Precision precision) {
    return new CudaImages(in(precision).launcher(), f64.launcher());
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return in(precision).matrices();
  }

  @Override
  public GramKernels grams(Precision precision) {
    return in(precision).grams();
  }

  @Override
  public Kernels host() {
    return host;
  }

  @Override
  public SmoKernels smo(Precision precision) {
    return host.smo(precision);
  }

  @Override
  public Optional<TvSweep> tvSweep(TvArrays arrays) {
    return Optional.of(new CudaTvSweep(in(arrays.image().get(0).precision()).launcher(), arrays));
  }

  @Override
  public Gram gram(KernelFormula formula, Points rows, Points columns, Workspace workspace) {
    return new FusedGram(
        in(rows.precision()).launcher(),
        f64.launcher(),
        formula,
        rows,
        columns,
        workspace.indices(0));
  }

  @Override
  public PdhgStep pdhgStep(PdhgArrays arrays) {
    return new CudaPdhgStep(in(arrays.c().precision()).launcher(), arrays);
  }

  @Override
  public Kernels forLane(Kernels ownHost) {
    pool.stream().finish();
    return new CudaKernels(new Pool(pool.gpu()), false, ownHost, activity);
  }

  @Override
  public boolean isUnused() {
    return !activity.launched && (cublas == null || !cublas.wasCalled());
  }

  @Override
  public void close() {
    tables.clear();
    try (host) {
      try {
        if (cublas != null && pool.gpu().failure().isEmpty()) {
          cublas.close();
        }
      } finally {
        pool.close();
      }
    }
  }
}
