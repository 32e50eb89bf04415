package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.saddle.PdhgArrays;
import org.fenchel.kernel.internal.saddle.PdhgStep;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;

/** Launches {@code pdhg.cuh}. */
record CudaPdhgStep(Launcher launcher, PdhgArrays arrays) implements PdhgStep {
  @Override
  public void pull(double lambda) {
    int columns = arrays.a().columns();
    int rows = arrays.a().rows();
    launcher.elements(
        "HalpernPull",
        Math.max(columns, rows),
        List.of(columns, rows, arrays.isQuadratic(), lambda),
        List.of(fields(arrays.anchor()), fields(arrays.point()), fields(arrays.image())));
  }

  @Override
  public void map(double tau, double sigma, double rho) {
    PrimalDualPoint point = arrays.point();
    PrimalDualPoint image = arrays.image();
    if (arrays.isQuadratic()) {
      Products.sparse(1, arrays.q(), point.w(), 0, image.x());
    }
    SparseJobs.launch(
        launcher,
        "PdhgPrimalStep",
        arrays.transpose(),
        point.y(),
        1,
        List.of(arrays.isQuadratic(), tau, rho, arrays.c()),
        List.of(arrays.bounds().lower(), arrays.bounds().upper()),
        List.of(fields(point), fields(image), arrays.reflected()));
    SparseJobs.launch(
        launcher,
        "PdhgDualStep",
        arrays.a(),
        arrays.reflected(),
        1,
        List.of(sigma, arrays.limits().lower(), arrays.limits().upper()),
        List.of(point.y(), image.y(), arrays.slack()));
  }

  private static List<Dense> fields(PrimalDualPoint point) {
    return List.of(point.x(), point.y(), point.w());
  }
}
