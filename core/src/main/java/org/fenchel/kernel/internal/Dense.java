package org.fenchel.kernel.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.backend.HostStorage;
import org.fenchel.kernel.internal.backend.Memory;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.Storage;
import org.fenchel.kernel.internal.backend.VectorKernels;
import org.jspecify.annotations.Nullable;

/** One contiguous tensor. Its methods check their operands and then call the back end. */
public final class Dense implements Tensor, Matrix {
  private static final int BUFFER_ELEMENTS = 1 << 22;

  private final Storage storage;
  private final int offset;
  private final Shape shape;
  private final Precision precision;
  private final @Nullable Workspace owner;
  private final List<Dense> self = List.of(this);

  Dense(Storage storage, int offset, Shape shape, Precision precision, @Nullable Workspace owner) {
    this.storage = storage;
    this.offset = offset;
    this.shape = shape;
    this.precision = precision;
    this.owner = owner;
  }

  public static Dense wrap(float[] values, Shape shape) {
    return wrap(values, values.length, shape, Precision.F32);
  }

  public static Dense wrap(double[] values, Shape shape) {
    return wrap(values, values.length, shape, Precision.F64);
  }

  /** Wraps the part of an array that begins at an offset. */
  public static Dense wrap(double[] values, int offset, Shape shape) {
    Objects.checkFromIndexSize(offset, shape.size(), values.length);
    return new Dense(new HostStorage(values), offset, shape, Precision.F64, null);
  }

  private static Dense wrap(Object array, int length, Shape shape, Precision precision) {
    if (length != shape.size()) {
      throw new IllegalArgumentException(
          "A shape of " + shape + " needs " + shape.size() + " values, not " + length + ".");
    }
    return new Dense(new HostStorage(array), 0, shape, precision, null);
  }

  public static Dense onHost(Shape shape, Precision precision) {
    return new Dense(Memory.HOST.allocate(precision, shape.size()), 0, shape, precision, null);
  }

  /** Returns the tensor as the single contiguous array that it must be. */
  public static Dense of(Tensor tensor) {
    if (tensor instanceof Dense dense) {
      return dense;
    }
    throw new IllegalArgumentException("Expected one contiguous array, not " + tensor + ".");
  }

  /** Returns the contiguous blocks of any tensor. */
  public static List<Dense> blocksOf(Tensor tensor) {
    return tensor instanceof Blocks blocks ? blocks.blocks() : of(tensor).self;
  }

  /** Returns the workspace whose back end runs operations that write or reduce this array. */
  public Workspace workspace() {
    return owner != null ? owner : Workspace.ambient();
  }

  /** Returns the same elements under another workspace, or under none. */
  Dense ownedBy(@Nullable Workspace workspace) {
    return new Dense(storage, offset, shape, precision, workspace);
  }

  public Storage storage() {
    return storage;
  }

  /** Returns the position of the first element in the storage. */
  public int offset() {
    return offset;
  }

  public int length() {
    return shape.size();
  }

  /** Returns the whole host array of an {@code f32} tensor. */
  public float[] floats() {
    return (float[]) storage.hostArray();
  }

  /** Returns the whole host array of an {@code f64} tensor. */
  public double[] doubles() {
    return (double[]) storage.hostArray();
  }

  /** Returns one element of a host array, counting in row-major order. */
  public double get(int index) {
    return precision == Precision.F32 ? floats()[offset + index] : doubles()[offset + index];
  }

  /** Rounds and stores one element of a host array. */
  public void set(int index, double value) {
    if (precision == Precision.F32) {
      floats()[offset + index] = (float) value;
    } else {
      doubles()[offset + index] = value;
    }
  }

  /** Rounds and stores a run of elements of a host array. */
  public void set(int index, double[] values) {
    if (precision == Precision.F64) {
      System.arraycopy(values, 0, doubles(), offset + index, values.length);
      return;
    }
    float[] target = floats();
    for (int i = 0; i < values.length; i++) {
      target[offset + index + i] = (float) values[i];
    }
  }

  /** Copies the elements of an {@code f64} array on any device to the start of {@code target}. */
  public void read(double[] target) {
    storage.read(offset, target, 0, length());
  }

  /** Fills an {@code f64} array on any device from the start of {@code source}. */
  public void write(double[] source) {
    storage.write(offset, source, 0, length());
  }

  /** Fills an array on any device from the start of a host array of its precision. */
  public void send(Dense source) {
    storage.write(offset, source.storage.hostArray(), source.offset, length());
  }

  /** Returns a view with the given shape that starts {@code start} elements into this array. */
  public Dense view(int start, Shape viewShape) {
    Objects.checkFromIndexSize(start, viewShape.size(), length());
    return new Dense(storage, offset + start, viewShape, precision, owner);
  }

  /** Returns the elements on the host and free of any workspace, copied only from a device. */
  public Dense toHost() {
    if (device() == Device.HOST) {
      return ownedBy(null);
    }
    Dense host = onHost(shape, precision);
    storage.read(offset, host.storage.hostArray(), 0, length());
    return host;
  }

  /** Has host code change the elements. On a device it works on a copy, which is then sent back. */
  public void editOnHost(Consumer<Dense> edit) {
    useOnHost(toHost(), edit);
  }

  /** Has host code set every element. From a device, nothing is fetched for that. */
  public void setOnHost(Consumer<Dense> setter) {
    useOnHost(device() == Device.HOST ? toHost() : onHost(shape, precision), setter);
  }

  /**
   * Has host code set a matrix, given some of its rows and the number of the first. A device's go
   * through a small buffer, so that the host needs no room for the whole.
   */
  public void setRowsOnHost(ObjIntConsumer<Dense> setter) {
    if (device() == Device.HOST) {
      setter.accept(this, 0);
      return;
    }
    int height = Math.max(1, BUFFER_ELEMENTS / Math.max(1, columns()));
    Dense buffer = onHost(shape.withRows(Math.min(height, rows())), precision);
    for (int top = 0; top < rows(); ) {
      int count = Math.min(height, rows() - top);
      setter.accept(buffer.slice(0, count), top);
      slice(top, top + count).send(buffer);
      top += count;
    }
  }

  private void useOnHost(Dense host, Consumer<Dense> edit) {
    edit.accept(host);
    if (device() != Device.HOST) {
      send(host);
    }
  }

  @Override
  public int rows() {
    return shape.extent(0);
  }

  @Override
  public int columns() {
    return shape.stride(0);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public long size() {
    return shape.size();
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public Device device() {
    return storage.device();
  }

  @Override
  public List<Dense> blocks() {
    return self;
  }

  @Override
  public Dense slice(int from, int to) {
    Objects.checkFromToIndex(from, to, rows());
    return view(from * columns(), shape.withRows(to - from));
  }

  @Override
  public Dense reshape(Shape other) {
    if (other.size() != length()) {
      throw new IllegalArgumentException("Cannot reshape " + shape + " to " + other + ".");
    }
    return view(0, other);
  }

  @Override
  public Dense copy(Precision target) {
    Dense source = toHost();
    Dense copy = onHost(shape, target);
    if (target == precision) {
      copy.storage.write(0, source.storage.hostArray(), source.offset, length());
    } else {
      for (int i = 0; i < length(); i++) {
        copy.set(i, source.get(i));
      }
    }
    return copy;
  }

  @Override
  public double[] toDoubleArray() {
    return copy(Precision.F64).doubles();
  }

  @Override
  public float[] toFloatArray() {
    return copy(Precision.F32).floats();
  }

  @Override
  public void fill(double value) {
    kernels().fill(value, this);
  }

  @Override
  public void assign(Tensor x) {
    Dense source = of(x);
    if (!source.shape.equals(shape) || source.device() != device()) {
      throw mismatch(x);
    }
    kernels().copy(source, this);
  }

  @Override
  public void scale(double a, Tensor x) {
    kernels().scale(a, matching(x), this);
  }

  @Override
  public void combine(double a, Tensor x, double b, Tensor y) {
    kernels().combine(a, matching(x), b, matching(y), this);
  }

  @Override
  public void addScaledDifference(double a, Tensor x, Tensor y) {
    kernels().addScaledDifference(a, matching(x), matching(y), this);
  }

  @Override
  public void multiply(Tensor x, Tensor y) {
    kernels().multiply(matching(x), matching(y), this);
  }

  @Override
  public void divide(Tensor x, Tensor y) {
    kernels().divide(matching(x), matching(y), this);
  }

  @Override
  public void exp(Tensor x) {
    kernels().exp(matching(x), this);
  }

  @Override
  public double sum() {
    return reductions().sum(this);
  }

  @Override
  public double dot(Tensor y) {
    return reductions().dot(this, matching(y));
  }

  @Override
  public double squaredDistance(Tensor y) {
    return reductions().squaredDistance(this, matching(y));
  }

  @Override
  public double norm1() {
    return reductions().sumAbs(this);
  }

  @Override
  public double normInfinity() {
    return reductions().maxAbs(this);
  }

  /** Returns {@code other} after checking that it has this shape, precision and device. */
  public Dense matching(Tensor other) {
    if (other instanceof Dense dense
        && dense.shape.equals(shape)
        && dense.precision == precision
        && dense.device() == device()) {
      return dense;
    }
    throw mismatch(other);
  }

  private IllegalArgumentException mismatch(Tensor other) {
    return new IllegalArgumentException("Arrays do not match: " + this + " and " + other + ".");
  }

  private VectorKernels kernels() {
    return workspace().kernels().vectors(precision);
  }

  private ReductionKernels reductions() {
    return workspace().kernels().reductions(precision);
  }

  @Override
  public String toString() {
    return precision + "[" + shape + "]" + (device() == Device.HOST ? "" : " on " + device());
  }
}
