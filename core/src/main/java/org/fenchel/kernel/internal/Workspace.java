package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.backend.HostStorage;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Memory;
import org.fenchel.kernel.internal.backend.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The back end of one solve, and the scope of its arrays: closing it frees their device memory. It
 * belongs to one thread at a time, so solves on different threads share no scratch space.
 */
public final class Workspace implements AutoCloseable {
  private static final ThreadLocal<Workspace> AMBIENT =
      ThreadLocal.withInitial(
          () -> Router.open(Backend.AUTO, Runtime.getRuntime().availableProcessors()));

  private static final long LARGE_BLOCK = 1 << 20;

  /**
   * Beyond this many elements the rounding matters little, and a free run of regions may be
   * lacking.
   */
  private static final long MOST_SHARED = 1 << 25;

  private final Backend backend;
  private final Backend hostBackend;
  private final Kernels kernels;
  private final List<String> warnings;
  private final @Nullable Workspace parent;
  private final List<Storage> deviceMemory = new ArrayList<>();
  private final IdentityHashMap<Storage, Precision> held = new IdentityHashMap<>();
  private final List<Storage> borrowed = new ArrayList<>();
  private @Nullable ArrayPool pool;
  private @Nullable HostFactors factors;

  public Workspace(Backend backend, Kernels kernels, List<String> warnings) {
    this(backend, Router.installed().hostOf(backend), kernels, warnings, null);
  }

  Workspace(
      Backend backend,
      Backend hostBackend,
      Kernels kernels,
      List<String> warnings,
      @Nullable Workspace parent) {
    this.parent = parent;
    this.pool = parent == null ? null : parent.pool;
    this.backend = backend;
    this.hostBackend = hostBackend;
    this.kernels = kernels;
    this.warnings = List.copyOf(warnings);
  }

  /** Returns this thread's host workspace, which serves tensors that belong to no solve. */
  static Workspace ambient() {
    return AMBIENT.get();
  }

  /** Returns a workspace on the same back end whose arrays can be freed before these. */
  public Workspace scope() {
    return new Workspace(backend, hostBackend, kernels, warnings, this);
  }

  /**
   * Returns a scope whose own scopes hand their host arrays on to one another, so that many solves
   * of one size leave no garbage. An array must then not be used once its scope is closed.
   */
  public Workspace recycling() {
    Workspace scope = scope();
    scope.pool = new ArrayPool();
    return scope;
  }

  /**
   * Returns where the work so far has run, never {@code AUTO}. That is the host's back end until
   * BLAS has been called or a kernel launched on the GPU.
   */
  public Backend backend() {
    return kernels.isUnused() ? hostBackend : backend;
  }

  /** Returns the back end that serves this workspace's host code. */
  public Backend hostBackend() {
    return hostBackend;
  }

  /**
   * Returns a workspace with this one's host back end and no threads of its own, for one of several
   * tasks that run side by side. It need not be closed.
   */
  public Workspace forOneTask() {
    return onHost(1);
  }

  /** Returns a workspace of its own on this one's host back end. It need not be closed. */
  public Workspace onHost(int threads) {
    return Router.open(hostBackend, threads);
  }

  /**
   * Returns a workspace for one of several lanes of a solve: on a GPU if this one is, and else on
   * the host back end. It may read the arrays that this one has now, and must be closed before it.
   */
  public Workspace forLane(int threads) {
    Workspace host = onHost(threads);
    return isOnHost()
        ? host
        : new Workspace(backend, hostBackend, kernels.forLane(host.kernels), warnings, null);
  }

  public boolean isOnHost() {
    return kernels.memory().device() == Device.HOST;
  }

  public Kernels kernels() {
    return kernels;
  }

  /** Returns what the user should know about the choice of back end. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns zeros that host code can use at once. On the host they belong to this workspace. */
  public Dense hostZeros(Shape shape, Precision precision) {
    Storage storage =
        pool == null
            ? Memory.HOST.allocate(precision, shape.size())
            : pool.take(precision, shape.size());
    if (pool != null) {
      borrowed.add(storage);
    }
    return new Dense(storage, 0, shape, precision, isOnHost() ? this : null);
  }

  public Dense zeros(Shape shape, Precision precision) {
    if (pool != null && isOnHost()) {
      return hostZeros(shape, precision);
    }
    Storage storage = own(kernels.memory().allocate(precision, shape.size()));
    return new Dense(storage, 0, shape, precision, this);
  }

  /** Returns zeros with the blocks of {@code template}. */
  public Tensor zerosLike(Tensor template, Precision precision) {
    return zeros(Space.of(template), precision);
  }

  /**
   * Returns zeros with a layout. Blocks of some megabytes share one array, since the collector
   * rounds each large array up to whole regions, and pauses for it.
   */
  public Tensor zeros(Space space, Precision precision) {
    long size = space.size();
    if (pool == null
        && space.count() > 1
        && size >= LARGE_BLOCK * space.count()
        && size <= MOST_SHARED) {
      return space.over(zeros(Shape.of((int) size), precision));
    }
    List<Dense> blocks = new ArrayList<>();
    for (Shape shape : space.blocks()) {
      blocks.add(zeros(shape, precision));
    }
    return Blocks.of(blocks);
  }

  public Indices indices(int length) {
    return new Indices(own(kernels.memory().allocateIndices(length)), 0, length);
  }

  /** Returns the tensor here and in this precision, sharing its memory if it already is. */
  public Tensor place(Tensor tensor, Precision precision) {
    return Blocks.map(tensor, block -> place(block, precision));
  }

  public Dense place(Dense array, Precision precision) {
    Dense here;
    if (array.device() == kernels.memory().device()) {
      here = array.ownedBy(this);
    } else {
      Dense host = array.toHost();
      here = zeros(array.shape(), array.precision());
      here.send(host);
    }
    if (here.precision() == precision) {
      return here;
    }
    Dense converted = zeros(array.shape(), precision);
    converted.assign(here);
    return converted;
  }

  public Indices place(int[] indices) {
    return kernels.memory().device() == Device.HOST
        ? new Indices(new HostStorage(indices), 0, indices.length)
        : indices(indices.length).write(indices, indices.length);
  }

  public Csr place(SparseMatrix matrix, Precision precision) {
    Dense values = place(Dense.wrap(matrix.values(), Shape.of(matrix.entries())), precision);
    return new Csr(
        matrix.rows(),
        matrix.columns(),
        place(matrix.rowStarts()),
        place(matrix.columnIndices()),
        values,
        Csr.repeatsOf(matrix));
  }

  /**
   * Declares a matrix constant until it is held again or this workspace closes, so that a back end
   * outside the heap can copy it once for many products.
   */
  public void hold(Dense matrix) {
    held.put(matrix.storage(), matrix.precision());
    kernels.matrices(matrix.precision()).hold(matrix);
  }

  /** Declares a sparse matrix constant, so that a back end can keep it in a faster order. */
  public void hold(Csr matrix) {
    held.put(matrix.values().storage(), matrix.precision());
    kernels.matrices(matrix.precision()).hold(matrix);
  }

  /** Returns the factorisations and their scratch space, which scopes share as they do kernels. */
  HostFactors factors() {
    if (factors == null) {
      factors = parent != null ? parent.factors() : new HostFactors(kernels.host());
    }
    return factors;
  }

  private Storage own(Storage storage) {
    if (storage.device() != Device.HOST) {
      deviceMemory.add(storage);
    }
    return storage;
  }

  @Override
  public void close() {
    for (Map.Entry<Storage, Precision> entry : held.entrySet()) {
      kernels.matrices(entry.getValue()).release(entry.getKey());
    }
    held.clear();
    for (Storage storage : deviceMemory) {
      storage.free();
    }
    deviceMemory.clear();
    if (pool != null) {
      borrowed.forEach(pool::giveBack);
    }
    borrowed.clear();
    pool = null;
    factors = null;
    if (parent == null) {
      kernels.close();
    }
  }
}
