package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;

/** Where a function or operator is evaluated: a workspace, and a precision in it. */
public class Site {
  private final Workspace workspace;
  private final Precision precision;
  private final Precision accuracy;

  /** What has been placed already, so that data used twice is converted and sent once. */
  private final IdentityHashMap<Object, Object> placed = new IdentityHashMap<>();

  private final IdentityHashMap<Tensor, Tensor> unrounded = new IdentityHashMap<>();

  public Site(Workspace workspace, Precision precision) {
    this(workspace, precision, precision);
  }

  private Site(Workspace workspace, Precision precision, Precision accuracy) {
    this.workspace = workspace;
    this.precision = precision;
    this.accuracy = accuracy;
  }

  /** Does work outside any solve, on this thread's host back end. */
  public static <T> T onHost(Precision precision, Function<Site, T> work) {
    try (Workspace scope = Workspace.ambient().scope()) {
      return work.apply(new Site(scope, precision));
    }
  }

  /** Returns the site that evaluates, in {@code f64}, points that were computed in this one. */
  public Site exact() {
    return precision == Precision.F64 ? this : new Site(workspace, Precision.F64, precision);
  }

  public Workspace workspace() {
    return workspace;
  }

  public Precision precision() {
    return precision;
  }

  /** Returns how far, relative to its size, a point may lie outside a set and count as inside. */
  public double slack() {
    return accuracy == Precision.F64 ? 1e-10 : 1e-5;
  }

  /** Returns constant data here. It may share the caller's memory, so it must not be written. */
  public Tensor place(Tensor data) {
    return (Tensor)
        placed.computeIfAbsent(data, unused -> workspace.place(placeUnrounded(data), precision));
  }

  /** The same, in the data's own precision. */
  public Tensor placeUnrounded(Tensor data) {
    return unrounded.computeIfAbsent(data, unused -> workspace.place(data, data.precision()));
  }

  /** Returns an array as a vector of this site, which must be on the host and in {@code f64}. */
  public Dense wrap(double[] values) {
    return Dense.wrap(values, Shape.of(values.length)).ownedBy(workspace);
  }

  /** Returns a constant matrix here, held for many products. */
  public Dense hold(Dense matrix) {
    boolean known = placed.containsKey(matrix);
    Dense here = Dense.of(place(matrix));
    if (!known) {
      workspace.hold(here);
    }
    return here;
  }

  public Csr hold(SparseMatrix matrix) {
    Csr here = (Csr) placed.get(matrix);
    if (here == null) {
      here = workspace.place(matrix, precision);
      workspace.hold(here);
      placed.put(matrix, here);
    }
    return here;
  }

  /** Returns a copy here that may be written. */
  public Tensor copy(Tensor data) {
    Tensor copy = zerosLike(data);
    copy.assign(workspace.place(data, data.precision()));
    return copy;
  }

  public Tensor zeros(Space space) {
    return workspace.zeros(space, precision);
  }

  public Dense zeros(int... extents) {
    return workspace.zeros(Shape.of(extents), precision);
  }

  public Tensor zerosLike(Tensor template) {
    return workspace.zerosLike(template, precision);
  }

  public Dense identity(int size) {
    Dense matrix = Dense.onHost(Shape.of(size, size), precision);
    for (int i = 0; i < size; i++) {
      matrix.set(i * size + i, 1);
    }
    return workspace.place(matrix, precision);
  }

  /** Returns independent standard normal numbers, the same on every back end. */
  public Tensor gaussian(Space space, SplittableRandom random) {
    List<Dense> blocks = new ArrayList<>();
    for (Shape shape : space.blocks()) {
      Dense block = Dense.onHost(shape, precision);
      for (int i = 0; i < block.length(); i++) {
        block.set(i, random.nextGaussian());
      }
      blocks.add(workspace.place(block, precision));
    }
    return Blocks.of(blocks);
  }
}
