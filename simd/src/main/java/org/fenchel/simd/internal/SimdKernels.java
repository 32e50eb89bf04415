package org.fenchel.simd.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.RowKernels;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.kernel.internal.backend.StencilKernels;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.fenchel.kernel.internal.backend.WorkKind;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.simd.internal.fourier.EvenRadixF32;
import org.fenchel.simd.internal.fourier.LoadingRadixFourF32;
import org.fenchel.simd.internal.fourier.PanelCopyF32;
import org.fenchel.simd.internal.fourier.PanelLinesF32;
import org.fenchel.simd.internal.fourier.PanelRowsF32;
import org.fenchel.simd.internal.fourier.SmallPrimeF32;
import org.fenchel.simd.internal.fourier.TileTransposeF32;
import org.fenchel.simd.internal.gram.RbfF32;
import org.fenchel.simd.internal.gram.RbfF64;
import org.fenchel.simd.internal.gram.SmoScansF32;
import org.fenchel.simd.internal.gram.SparseTileF32;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.loop.Warmup;
import org.fenchel.simd.internal.matrix.FourDotsF32;
import org.fenchel.simd.internal.matrix.NarrowTileF32;
import org.fenchel.simd.internal.matrix.NarrowTileF64;
import org.fenchel.simd.internal.matrix.TileF32;
import org.fenchel.simd.internal.matrix.TileF64;
import org.fenchel.simd.internal.pixel.LossRowsF32;
import org.fenchel.simd.internal.tv.TvProxRowsF32;
import org.fenchel.simd.internal.tv.TvRowsF32;
import org.fenchel.simd.internal.tv.TvSliceTerms;
import org.fenchel.simd.internal.tv.TvSums;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ArithmeticF64;
import org.fenchel.simd.internal.vector.FoldsF64;
import org.fenchel.simd.internal.vector.LargestF64;
import org.fenchel.simd.internal.vector.MapF32;
import org.fenchel.simd.internal.vector.MapF64;
import org.fenchel.simd.internal.vector.WideningF32;
import org.fenchel.simd.internal.vector.WideningF64;

/** The kernel families of one solve. Each precision's are made when first used. */
final class SimdKernels implements Kernels {

  private final Workers workers;
  private final Map<Precision, Families> families = new EnumMap<>(Precision.class);

  SimdKernels(int threads) {
    workers = new Workers(threads);
  }

  static void prepare(WorkKind job) {
    if (job == WorkKind.TOTAL_VARIATION) {
      Warmup.request(
          TvRowsF32.PRIMAL,
          TvRowsF32.PROJECTED_ASCENT,
          WideningF32.WIDEN,
          TvSums.TERMS,
          TvSums.NORMS);
    } else if (job == WorkKind.LINEAR_TRAINING) {
      Warmup.request(
          NarrowTileF64.TILE,
          TileF64.TILE,
          TileF32.TILE,
          NarrowTileF32.TILE,
          ArithmeticF64.COMBINE,
          FoldsF64.DOT,
          ArithmeticF32.COMBINE,
          FourDotsF32.DOTS,
          WideningF32.ADD_FOUR);
    } else if (job == WorkKind.DATA_TERMS) {
      Warmup.request(TvRowsF32.DESCENT, TvRowsF32.PROJECTED_ASCENT, TvProxRowsF32.EXTRAPOLATION);
      for (PixelLoss loss : PixelLoss.values()) {
        LossRowsF32.of(loss).loops().stream().limit(1).forEach(Warmup::request);
      }
      Warmup.request(
          WideningF32.WIDEN,
          TvSums.TERMS,
          TvSums.NORMS,
          MapF64.CLAMP,
          ArithmeticF64.SCALE,
          FoldsF64.SUM,
          FoldsF64.DOT,
          FoldsF64.MAX_ABS,
          LargestF64.LARGEST);
    } else if (job == WorkKind.FOURIER) {
      Warmup.request(EvenRadixF32.FOUR, LoadingRadixFourF32.LOAD, PanelCopyF32.COPY);
      Warmup.request(TileTransposeF32.loops());
      Warmup.request(
          PanelLinesF32.GATHER,
          PanelLinesF32.SCATTER,
          SmallPrimeF32.THREE,
          SmallPrimeF32.FIVE,
          PanelRowsF32.SPLIT,
          PanelRowsF32.JOIN,
          PanelRowsF32.STORE,
          ArithmeticF32.COMBINE,
          ArithmeticF32.ADD_DIFFERENCE,
          ArithmeticF32.MULTIPLY,
          MapF32.BALL_FACTOR,
          MapF32.AFFINE);
    } else {
      Warmup.request(TileF32.TILE, RbfF32.RBF, WideningF32.ADD_FOUR, SparseTileF32.TILE);
    }
    if (job == WorkKind.SVM_TRAINING) {
      Warmup.request(
          SmoScansF32.UPDATE,
          SmoScansF32.PARTNER,
          TileF64.TILE,
          RbfF64.RBF,
          WideningF64.ADD_FOUR,
          FoldsF64.DOT);
    }
  }

  static List<Loop> loops() {
    List<Loop> all = new ArrayList<>(List.of(TvSums.TERMS, TvSums.NORMS, TvSliceTerms.TERMS));
    all.addAll(FamiliesF32.loops());
    all.addAll(FamiliesF64.loops());
    return all;
  }

  private Families of(Precision precision) {
    Families found = families.get(precision);
    if (found == null) {
      found = precision == Precision.F32 ? new FamiliesF32(workers) : new FamiliesF64(workers);
      families.put(precision, found);
    }
    return found;
  }

  @Override
  public VectorKernels vectors(Precision precision) {
    return of(precision).vectors();
  }

  @Override
  public ReductionKernels reductions(Precision precision) {
    return of(precision).reductions();
  }

  @Override
  public double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z) {
    return of(out.precision()).combineAndDot(a, x, b, y, out, z);
  }

  @Override
  public ProxKernels proxes(Precision precision) {
    return of(precision).proxes();
  }

  @Override
  public MapKernels maps(Precision precision) {
    return of(precision).maps();
  }

  @Override
  public RowKernels rows(Precision precision) {
    return of(precision).rows();
  }

  @Override
  public StencilKernels stencils(Precision precision) {
    return of(precision).stencils();
  }

  @Override
  public FourierKernels fourier(Precision precision) {
    return of(precision).fourier();
  }

  @Override
  public FilterKernels filters(Precision precision) {
    return of(precision).filters();
  }

  @Override
  public ImageKernels images(Precision precision) {
    return of(precision).images();
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return of(precision).matrices();
  }

  @Override
  public GramKernels grams(Precision precision) {
    return of(precision).grams();
  }

  @Override
  public SmoKernels smo(Precision precision) {
    return of(precision).smo();
  }

  @Override
  public Optional<TvSweep> tvSweep(TvArrays arrays) {
    return Optional.of(of(arrays.image().get(0).precision()).tvSweep(arrays));
  }

  @Override
  public Gram gram(KernelFormula formula, Points rows, Points columns, Workspace workspace) {
    return of(rows.precision()).gram(formula, rows, columns);
  }
}
