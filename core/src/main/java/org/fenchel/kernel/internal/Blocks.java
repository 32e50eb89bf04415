package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/** A tensor of two or more contiguous blocks. Every operation goes block by block, in order. */
public final class Blocks implements Tensor {
  private final List<Dense> blocks;

  private Blocks(List<Dense> blocks) {
    this.blocks = blocks;
  }

  public static Tensor of(List<? extends Tensor> parts) {
    List<Dense> flat = new ArrayList<>();
    for (Tensor part : parts) {
      flat.addAll(Dense.blocksOf(part));
    }
    if (flat.isEmpty()) {
      throw new IllegalArgumentException("A tensor needs at least one block.");
    }
    Dense first = flat.get(0);
    for (Dense block : flat) {
      if (block.precision() != first.precision() || block.device() != first.device()) {
        throw new IllegalArgumentException(
            "Blocks must share a precision and a device, unlike " + first + " and " + block + ".");
      }
    }
    return flat.size() == 1 ? first : new Blocks(List.copyOf(flat));
  }

  /** Returns the tensor whose blocks are the images of this tensor's blocks. */
  public static Tensor map(Tensor tensor, UnaryOperator<Dense> function) {
    List<Dense> mapped = new ArrayList<>();
    for (Dense block : Dense.blocksOf(tensor)) {
      mapped.add(function.apply(block));
    }
    return of(mapped);
  }

  /** Returns the blocks of {@code other} after checking that they match those of {@code tensor}. */
  public static List<Dense> matching(Tensor tensor, Tensor other) {
    List<Dense> theirs = sameCount(tensor, other);
    for (int i = 0; i < theirs.size(); i++) {
      Dense.blocksOf(tensor).get(i).matching(theirs.get(i));
    }
    return theirs;
  }

  private static List<Dense> sameCount(Tensor tensor, Tensor other) {
    if (other.blocks().size() != tensor.blocks().size()) {
      throw new IllegalArgumentException("Arrays do not match: " + tensor + " and " + other + ".");
    }
    return Dense.blocksOf(other);
  }

  @Override
  public Shape shape() {
    Shape first = blocks.get(0).shape();
    for (Dense block : blocks) {
      if (!block.shape().equals(first)) {
        throw new IllegalArgumentException("The blocks of " + this + " differ in shape.");
      }
    }
    return first;
  }

  @Override
  public long size() {
    long size = 0;
    for (Dense block : blocks) {
      size += block.size();
    }
    return size;
  }

  @Override
  public Precision precision() {
    return blocks.get(0).precision();
  }

  @Override
  public Device device() {
    return blocks.get(0).device();
  }

  @Override
  public List<Dense> blocks() {
    return blocks;
  }

  @Override
  public Tensor slice(int from, int to) {
    return map(this, block -> block.slice(from, to));
  }

  @Override
  public Tensor reshape(Shape shape) {
    return map(this, block -> block.reshape(shape));
  }

  @Override
  public Tensor copy(Precision precision) {
    return map(this, block -> block.copy(precision));
  }

  @Override
  public double[] toDoubleArray() {
    return joined(Precision.F64).doubles();
  }

  @Override
  public float[] toFloatArray() {
    return joined(Precision.F32).floats();
  }

  private Dense joined(Precision precision) {
    Dense all = Dense.onHost(Shape.of(Math.toIntExact(size())), precision);
    int start = 0;
    for (Dense block : blocks) {
      all.storage().write(start, block.copy(precision).storage().hostArray(), 0, block.length());
      start += block.length();
    }
    return all;
  }

  @Override
  public void fill(double value) {
    blocks.forEach(block -> block.fill(value));
  }

  @Override
  public void assign(Tensor x) {
    List<Dense> xs = sameCount(this, x);
    for (int i = 0; i < blocks.size(); i++) {
      blocks.get(i).assign(xs.get(i));
    }
  }

  @Override
  public void scale(double a, Tensor x) {
    update(x, x, (out, xi, unused) -> out.scale(a, xi));
  }

  @Override
  public void combine(double a, Tensor x, double b, Tensor y) {
    update(x, y, (out, xi, yi) -> out.combine(a, xi, b, yi));
  }

  @Override
  public void addScaledDifference(double a, Tensor x, Tensor y) {
    update(x, y, (out, xi, yi) -> out.addScaledDifference(a, xi, yi));
  }

  @Override
  public void multiply(Tensor x, Tensor y) {
    update(x, y, Dense::multiply);
  }

  @Override
  public void divide(Tensor x, Tensor y) {
    update(x, y, Dense::divide);
  }

  @Override
  public void exp(Tensor x) {
    update(x, x, (out, xi, unused) -> out.exp(xi));
  }

  @Override
  public double sum() {
    return total(this, (block, unused) -> block.sum());
  }

  @Override
  public double dot(Tensor y) {
    return total(y, Dense::dot);
  }

  @Override
  public double squaredDistance(Tensor y) {
    return total(y, Dense::squaredDistance);
  }

  @Override
  public double norm1() {
    return total(this, (block, unused) -> block.norm1());
  }

  @Override
  public double normInfinity() {
    double largest = 0;
    for (Dense block : blocks) {
      largest = Math.max(largest, block.normInfinity());
    }
    return largest;
  }

  private interface Update {
    void apply(Dense out, Dense x, Dense y);
  }

  private void update(Tensor x, Tensor y, Update update) {
    List<Dense> xs = matching(this, x);
    List<Dense> ys = matching(this, y);
    for (int i = 0; i < blocks.size(); i++) {
      update.apply(blocks.get(i), xs.get(i), ys.get(i));
    }
  }

  private double total(Tensor y, ToDoubleBiFunction<Dense, Dense> term) {
    List<Dense> ys = matching(this, y);
    double total = 0;
    for (int i = 0; i < blocks.size(); i++) {
      total += term.applyAsDouble(blocks.get(i), ys.get(i));
    }
    return total;
  }

  @Override
  public String toString() {
    return blocks.toString();
  }
}
