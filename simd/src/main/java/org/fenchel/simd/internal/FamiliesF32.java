package org.fenchel.simd.internal;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.GramKernels;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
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
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.simd.internal.fourier.AnyPrimeF32;
import org.fenchel.simd.internal.fourier.ComplexProductF32;
import org.fenchel.simd.internal.fourier.EvenRadixF32;
import org.fenchel.simd.internal.fourier.FourierF32;
import org.fenchel.simd.internal.fourier.LoadingRadixFourF32;
import org.fenchel.simd.internal.fourier.PanelCopyF32;
import org.fenchel.simd.internal.fourier.PanelLinesF32;
import org.fenchel.simd.internal.fourier.PanelRowsF32;
import org.fenchel.simd.internal.fourier.SmallPrimeF32;
import org.fenchel.simd.internal.fourier.SpectralSolveF32;
import org.fenchel.simd.internal.fourier.TileTransposeF32;
import org.fenchel.simd.internal.gram.GramsF32;
import org.fenchel.simd.internal.gram.InvertedGramF32;
import org.fenchel.simd.internal.gram.PackedGramF32;
import org.fenchel.simd.internal.gram.RbfF32;
import org.fenchel.simd.internal.gram.SmoScansF32;
import org.fenchel.simd.internal.gram.SparseTileF32;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.matrix.BlockProductF32;
import org.fenchel.simd.internal.matrix.FourDotsF32;
import org.fenchel.simd.internal.matrix.MatricesF32;
import org.fenchel.simd.internal.matrix.NarrowTileF32;
import org.fenchel.simd.internal.matrix.RowsF32;
import org.fenchel.simd.internal.matrix.TileF32;
import org.fenchel.simd.internal.pixel.ImagesF32;
import org.fenchel.simd.internal.pixel.LossRowsF32;
import org.fenchel.simd.internal.tv.TvProxRowsF32;
import org.fenchel.simd.internal.tv.TvRowsF32;
import org.fenchel.simd.internal.tv.TvSweepF32;
import org.fenchel.simd.internal.tv.TvVolumeRowsF32;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ExpF32;
import org.fenchel.simd.internal.vector.FiltersF32;
import org.fenchel.simd.internal.vector.FoldsF32;
import org.fenchel.simd.internal.vector.LargestF32;
import org.fenchel.simd.internal.vector.LogF32;
import org.fenchel.simd.internal.vector.MapF32;
import org.fenchel.simd.internal.vector.MapLoopsF32;
import org.fenchel.simd.internal.vector.MapsF32;
import org.fenchel.simd.internal.vector.PairProjectionF32;
import org.fenchel.simd.internal.vector.ProxesF32;
import org.fenchel.simd.internal.vector.ReductionsF32;
import org.fenchel.simd.internal.vector.StencilsF32;
import org.fenchel.simd.internal.vector.VectorsF32;
import org.fenchel.simd.internal.vector.WeightedSumF32;
import org.fenchel.simd.internal.vector.WideningF32;
import org.jspecify.annotations.Nullable;

/** The kernels of one solve in this precision, with the scratch space that they share. */
final class FamiliesF32 implements Families {
  private final Workers workers;
  private final Chunks chunks;
  private final BlockProductF32 blocks;
  private final VectorKernels vectors;
  private final ReductionsF32 reductions;
  private final ProxKernels proxes;
  private final MatrixKernels matrices;
  private final GramKernels grams;

  // Made on first use, so that a job without them does not load their classes.
  private @Nullable MapKernels maps;
  private @Nullable RowKernels rows;
  private @Nullable FourierKernels fourier;
  private @Nullable FilterKernels filters;
  private @Nullable ImageKernels images;

  FamiliesF32(Workers workers) {
    this.workers = workers;
    chunks = new Chunks(workers);
    blocks = new BlockProductF32(workers.threads());
    vectors = new VectorsF32(chunks);
    reductions = new ReductionsF32(chunks);
    proxes = new ProxesF32(chunks);
    matrices = new MatricesF32(chunks, blocks);
    grams = new GramsF32(chunks, matrices);
  }

  static List<Loop> loops() {
    List<Loop> all =
        new ArrayList<>(
            List.of(
                ArithmeticF32.SCALE,
                ArithmeticF32.COMBINE,
                ArithmeticF32.ADD_DIFFERENCE,
                ArithmeticF32.MULTIPLY,
                ArithmeticF32.DIVIDE,
                ArithmeticF32.ADD_SQUARE,
                MapF32.CLAMP,
                MapF32.SOFT_THRESHOLD,
                MapF32.BALL_FACTOR,
                MapF32.AFFINE,
                RbfF32.RBF,
                MapF32.TANH_FROM_EXP,
                PairProjectionF32.PROJECT,
                ExpF32.EXP,
                LogF32.LOG,
                LogF32.SOFTPLUS_FROM_EXP,
                MapLoopsF32.MINIMUM,
                MapLoopsF32.MAXIMUM,
                MapLoopsF32.SIGN,
                MapLoopsF32.SQRT,
                MapLoopsF32.HARD_THRESHOLD,
                MapLoopsF32.NEGATIVE_MAGNITUDE,
                MapLoopsF32.SIGMOID_FROM_EXP,
                MapLoopsF32.LOG_ARGUMENT,
                LargestF32.LARGEST,
                FoldsF32.SUM,
                FoldsF32.SUM_ABS,
                FoldsF32.MAX_ABS,
                FoldsF32.DOT,
                FourDotsF32.DOTS,
                FoldsF32.SQUARED_DISTANCE,
                WideningF32.WIDEN,
                WideningF32.ADD_FOUR,
                TileF32.TILE,
                NarrowTileF32.TILE,
                SparseTileF32.TILE,
                SmoScansF32.UPDATE,
                SmoScansF32.PARTNER,
                TvRowsF32.PRIMAL,
                TvRowsF32.DESCENT,
                TvVolumeRowsF32.DESCENT,
                TvProxRowsF32.EXTRAPOLATION,
                TvRowsF32.PROJECTED_ASCENT,
                TvRowsF32.ASCENT,
                TvVolumeRowsF32.PRIMAL,
                TvVolumeRowsF32.PROJECTED_ASCENT,
                TvVolumeRowsF32.ASCENT,
                EvenRadixF32.TWO,
                EvenRadixF32.FOUR,
                SmallPrimeF32.THREE,
                SmallPrimeF32.FIVE,
                AnyPrimeF32.BUTTERFLY,
                PanelCopyF32.COPY,
                LoadingRadixFourF32.LOAD,
                EvenRadixF32.LAST_TWO,
                PanelRowsF32.STORE,
                PanelLinesF32.GATHER,
                PanelLinesF32.SCATTER,
                SpectralSolveF32.SOLVE,
                PanelRowsF32.ROTATE,
                PanelRowsF32.SPLIT,
                PanelRowsF32.JOIN,
                ComplexProductF32.PRODUCT,
                WeightedSumF32.SUM));
    all.addAll(List.of(TileTransposeF32.loops()));
    for (PixelLoss loss : PixelLoss.values()) {
      all.addAll(LossRowsF32.of(loss).loops());
    }
    return all;
  }

  @Override
  public GramKernels grams() {
    return grams;
  }

  @Override
  public VectorKernels vectors() {
    return vectors;
  }

  @Override
  public ReductionKernels reductions() {
    return reductions;
  }

  @Override
  public double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z) {
    return reductions.combineAndDot(a, x, b, y, out, z);
  }

  @Override
  public ProxKernels proxes() {
    return proxes;
  }

  @Override
  public MapKernels maps() {
    if (maps == null) {
      maps = new MapsF32(chunks);
    }
    return maps;
  }

  @Override
  public RowKernels rows() {
    if (rows == null) {
      rows = new RowsF32(chunks);
    }
    return rows;
  }

  @Override
  public StencilKernels stencils() {
    return new StencilsF32(chunks);
  }

  @Override
  public FourierKernels fourier() {
    if (fourier == null) {
      fourier = new FourierF32(chunks);
    }
    return fourier;
  }

  @Override
  public FilterKernels filters() {
    if (filters == null) {
      filters = new FiltersF32(chunks);
    }
    return filters;
  }

  @Override
  public ImageKernels images() {
    if (images == null) {
      images = new ImagesF32(chunks);
    }
    return images;
  }

  @Override
  public MatrixKernels matrices() {
    return matrices;
  }

  @Override
  public SmoKernels smo() {
    return new SmoScansF32();
  }

  @Override
  public TvSweep tvSweep(TvArrays arrays) {
    return new TvSweepF32(arrays, workers);
  }

  @Override
  public Gram gram(KernelFormula formula, Points rows, Points columns) {
    return rows.matrix() instanceof Dense
        ? new PackedGramF32(formula, rows, columns, workers, blocks)
        : new InvertedGramF32(formula, rows, columns, workers, matrices);
  }
}
