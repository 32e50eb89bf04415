package org.fenchel.spark.internal.training;

import java.util.function.ObjIntConsumer;
import org.fenchel.glm.internal.DataTerm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.spark.internal.rows.Block;

/** The predictions for a strip of rows, and their loss, with the scratch space of one task. */
final class Predictions {
  /** A whole block is evaluated for as many vectors at a time as give so many predictions. */
  private static final int MOST_PREDICTIONS = 1 << 16;

  /** The share of the reweighted least-squares weight that a row without curvature gets. */
  private static final double DAMPING = 0.01;

  private final OneVsRestLoss loss;
  private final double constant;
  private final double[] x;
  private final int length;
  private final Workspace workspace;
  private final Site site;
  private Dense room;
  private DataTerm term;

  /** The predictions, a row of them for each row of the last strip, or then their derivatives. */
  Dense u;

  Predictions(OneVsRestLoss loss, double constant, double[] x, Workspace workspace) {
    this.loss = loss;
    this.constant = constant;
    this.x = x;
    this.length = x.length / loss.vectors();
    this.workspace = workspace;
    site = new Site(workspace, Precision.F64);
    room = site.zeros(0);
    term = termOf(0);
    u = room;
  }

  private DataTerm termOf(int size) {
    return new DataTerm(loss.datafit(), site.zeros(size), site.zeros(size), DataTerm.STRIP, site);
  }

  /** Returns a part of a host array as the kernels take it. */
  Dense view(double[] values, int start, Shape shape) {
    return site.wrap(values).view(start, shape);
  }

  /** Returns the weights of the first columns, with a row for each vector. */
  Dense weights(int width) {
    Dense w = workspace.zeros(Shape.of(loss.vectors(), width), Precision.F64);
    for (int m = 0; m < loss.vectors(); m++) {
      System.arraycopy(x, m * length, w.doubles(), m * width, width);
    }
    return w;
  }

  /** Predicts dense rows, which start at a row of their block, for the vectors from one on. */
  void ofDense(Dense rows, Dense w, double[] labels, int top, int firstVector) {
    reserve(rows.rows(), w.rows());
    if (w.rows() == 1) {
      Products.gemv(1, rows, false, w, 0, u);
    } else {
      Products.gemm(1, rows, false, w, true, 0, u);
    }
    finish(labels, top, firstVector);
  }

  /** Predicts a sparse block for one vector. */
  void ofSparse(Csr rows, int vector, double[] labels) {
    reserve(rows.rows(), 1);
    Dense w = view(x, vector * length, Shape.of(rows.columns()));
    Products.sparse(1, rows, w, 0, u.reshape(Shape.of(rows.rows())));
    finish(labels, 0, vector);
  }

  /** Replaces the predictions by the loss's derivatives, and returns the loss. */
  double differentiate() {
    Dense z = room.slice(0, u.length());
    return term.gradient(z, z);
  }

  /** Shows the rows' second derivatives for one vector after the other. */
  void curvatures(Block block, ObjIntConsumer<double[]> consumer) {
    Matrix rows = block.in(workspace);
    Dense w = weights(block.isDense() ? block.width() : 1);
    int group = block.isDense() ? Math.max(1, MOST_PREDICTIONS / block.rows()) : 1;
    double[] h = new double[block.rows()];
    for (int m = 0; m < loss.vectors(); m++) {
      if (rows instanceof Csr sparse) {
        ofSparse(sparse, m, block.labels());
      } else if (m % group == 0) {
        ofDense((Dense) rows, w.slice(m, Math.min(w.rows(), m + group)), block.labels(), 0, m);
      }
      if (m % group == 0) {
        Dense z = room.slice(0, u.length());
        term.dampedCurvature(z, DAMPING, z);
      }
      for (int i = 0; i < h.length; i++) {
        h[i] = u.doubles()[i * u.columns() + m % group];
      }
      consumer.accept(h, m);
    }
  }

  private void reserve(int rows, int vectors) {
    if (room.length() < rows * vectors) {
      room = site.zeros(rows * vectors);
      term = termOf(room.length());
    }
    u = room.view(0, Shape.of(rows, vectors));
  }

  /** Adds the constant column's part, and gives each prediction its target and cost. */
  private void finish(double[] labels, int top, int firstVector) {
    int vectors = u.columns();
    double[] z = room.doubles();
    double[] targets = term.y.doubles();
    double[] costs = term.costs().doubles();
    for (int m = 0; m < vectors; m++) {
      int vector = firstVector + m;
      double offset = constant * x[(vector + 1) * length - 1];
      for (int i = top, at = m, size = u.length(); at < size; i++, at += vectors) {
        z[at] += offset;
        targets[at] = loss.target(labels[i], vector);
        costs[at] = loss.cost(labels[i], vector);
      }
    }
  }
}
