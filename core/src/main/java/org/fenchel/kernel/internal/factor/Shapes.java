package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.jspecify.annotations.Nullable;

/** Shapes made once, since each holds an array and a factorisation asks for thousands. */
final class Shapes {
  /** A workspace that sees ever new sizes starts afresh at this many slots. */
  private static final int MAX_SLOTS = 1 << 17;

  private @Nullable Shape[] slots = new Shape[64];
  private int count;

  Shape of(int rows, int columns) {
    int slot = find(rows, columns);
    Shape shape = slots[slot];
    if (shape == null) {
      shape = Shape.of(rows, columns);
      slots[slot] = shape;
      if (2 * ++count > slots.length) {
        grow();
      }
    }
    return shape;
  }

  private int find(int rows, int columns) {
    int mask = slots.length - 1;
    int slot = (((rows * 8191 + columns) * 0x9E3779B9) >>> 15) & mask;
    for (Shape shape = slots[slot]; shape != null; shape = slots[slot]) {
      if (shape.extent(0) == rows && shape.extent(1) == columns) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    @Nullable Shape[] old = slots;
    if (old.length == MAX_SLOTS) {
      Arrays.fill(old, null);
      count = 0;
      return;
    }
    slots = new Shape[2 * old.length];
    for (Shape shape : old) {
      if (shape != null) {
        slots[find(shape.extent(0), shape.extent(1))] = shape;
      }
    }
  }
}
