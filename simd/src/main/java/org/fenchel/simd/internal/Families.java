package org.fenchel.simd.internal;

import org.fenchel.kernel.internal.Dense;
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
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;

/** The kernels of one precision. */
interface Families {
  VectorKernels vectors();

  ReductionKernels reductions();

  double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z);

  ProxKernels proxes();

  MapKernels maps();

  RowKernels rows();

  StencilKernels stencils();

  FourierKernels fourier();

  FilterKernels filters();

  ImageKernels images();

  MatrixKernels matrices();

  GramKernels grams();

  SmoKernels smo();

  TvSweep tvSweep(TvArrays arrays);

  Gram gram(KernelFormula formula, Points rows, Points columns);
}
