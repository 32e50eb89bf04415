package org.fenchel.spark.internal.training;

import java.util.function.ObjIntConsumer;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.spark.internal.rows.Block;

/** The loss of a strip of rows and its derivatives, with the scratch space of one task. */
final class LossDerivatives {
  /** A whole block is evaluated for as many vectors at a time as give so many slopes. */
  private static final int MOST_SLOPES = 1 << 16;

  private final OneVsRestLoss loss;
  private final double constant;
  private final double[] x;
  private final int length;
  private final Workspace workspace;
  private Dense scratch;

  /** The derivatives, a row of them for each row of the last strip. */
  Dense u;

  /** The loss of the last strip. */
  double value;

  LossDerivatives(OneVsRestLoss loss, double constant, double[] x, Workspace workspace) {
    this.loss = loss;
    this.constant = constant;
    this.x = x;
    this.length = x.length / loss.vectors();
    this.workspace = workspace;
    scratch = workspace.zeros(Shape.of(1), Precision.F64);
    u = scratch;
  }

  /** Returns a part of a host array as the kernels take it. */
  Dense view(double[] values, int start, Shape shape) {
    return workspace
        .place(Dense.wrap(values, Shape.of(values.length)), Precision.F64)
        .view(start, shape);
  }

  /** Returns the weights of the first columns, with a row for each vector. */
  Dense weights(int width) {
    Dense w = workspace.zeros(Shape.of(loss.vectors(), width), Precision.F64);
    for (int m = 0; m < loss.vectors(); m++) {
      System.arraycopy(x, m * length, w.doubles(), m * width, width);
    }
    return w;
  }

  /** Evaluates dense rows, which start at a row of their block, for the vectors from one on. */
  void ofDense(Dense rows, Dense w, double[] labels, int top, int firstVector) {
    reserve(rows.rows(), w.rows());
    if (w.rows() == 1) {
      Products.gemv(1, rows, false, w, 0, u);
    } else {
      Products.gemm(1, rows, false, w, true, 0, u);
    }
    finish(labels, top, firstVector);
  }

  /** Evaluates a sparse block for one vector. */
  void ofSparse(Csr rows, int vector, double[] labels) {
    reserve(rows.rows(), 1);
    Dense w = view(x, vector * length, Shape.of(rows.columns()));
    Products.sparse(1, rows, w, 0, u.reshape(Shape.of(rows.rows())));
    finish(labels, 0, vector);
  }

  /** Shows the rows' second derivatives for one vector after the other. */
  void curvatures(Block block, ObjIntConsumer<double[]> consumer) {
    Matrix rows = block.in(workspace);
    Dense w = weights(block.isDense() ? block.width() : 1);
    int group = block.isDense() ? Math.max(1, MOST_SLOPES / block.rows()) : 1;
    double[] h = new double[block.rows()];
    for (int m = 0; m < loss.vectors(); m++) {
      if (rows instanceof Csr sparse) {
        ofSparse(sparse, m, block.labels());
      } else if (m % group == 0) {
        ofDense((Dense) rows, w.slice(m, Math.min(w.rows(), m + group)), block.labels(), 0, m);
      }
      for (int i = 0; i < h.length; i++) {
        double slope = u.doubles()[i * u.columns() + m % group];
        h[i] = loss.curvature(slope, loss.cost(block.labels()[i], m));
      }
      consumer.accept(h, m);
    }
  }

  private void reserve(int rows, int vectors) {
    if (scratch.length() < 5 * rows * vectors) {
      scratch = workspace.zeros(Shape.of(5 * rows * vectors), Precision.F64);
    }
    u = scratch.view(0, Shape.of(rows, vectors));
  }

  private void finish(double[] labels, int top, int firstVector) {
    int size = u.length();
    int vectors = u.columns();
    double[] all = scratch.doubles();
    for (int m = 0; m < vectors; m++) {
      int vector = firstVector + m;
      double offset = constant * x[(vector + 1) * length - 1];
      for (int i = top, at = m; at < size; i++, at += vectors) {
        all[at] += offset;
        all[size + at] = loss.target(labels[i], vector);
        all[2 * size + at] = loss.cost(labels[i], vector);
      }
    }
    value = loss.evaluate(u, part(1), part(2), part(3), part(4));
  }

  private Dense part(int number) {
    return scratch.view(number * u.length(), u.shape());
  }
}
