package org.fenchel.kernel.internal;

import java.util.Arrays;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;

/**
 * Presents a tensor to the user's code as a {@code double[]}, block after block. A tensor that is
 * such an array already is passed without a copy.
 */
public final class HostArray {
  private double[] doubles = new double[0];
  private float[] floats = new float[0];

  /** Returns the elements of {@code x}, in an array that is valid until the next call. */
  public double[] read(Tensor x) {
    double[] values = arrayFor(x);
    if (isWholeArray(x)) {
      return values;
    }
    int start = 0;
    for (Dense block : Dense.blocksOf(x)) {
      if (x.precision() == Precision.F64) {
        block.storage().read(block.offset(), values, start, block.length());
      } else {
        block.storage().read(block.offset(), floats, 0, block.length());
        for (int i = 0; i < block.length(); i++) {
          values[start + i] = floats[i];
        }
      }
      start += block.length();
    }
    return values;
  }

  /**
   * Returns zeros for the user's code to fill, which {@link #commit} then stores in {@code out}.
   */
  public double[] blank(Tensor out) {
    double[] values = arrayFor(out);
    if (isWholeArray(out)) {
      out.fill(0);
    } else {
      Arrays.fill(values, 0);
    }
    return values;
  }

  public void commit(Tensor out) {
    if (isWholeArray(out)) {
      return;
    }
    int start = 0;
    for (Dense block : Dense.blocksOf(out)) {
      if (out.precision() == Precision.F64) {
        block.storage().write(block.offset(), doubles, start, block.length());
      } else {
        for (int i = 0; i < block.length(); i++) {
          floats[i] = (float) doubles[start + i];
        }
        block.storage().write(block.offset(), floats, 0, block.length());
      }
      start += block.length();
    }
  }

  private double[] arrayFor(Tensor x) {
    if (isWholeArray(x)) {
      return Dense.of(x).doubles();
    }
    if (doubles.length != x.size()) {
      doubles = new double[Math.toIntExact(x.size())];
      floats = new float[x.precision() == Precision.F32 ? doubles.length : 0];
    }
    return doubles;
  }

  private static boolean isWholeArray(Tensor x) {
    return x instanceof Dense dense
        && dense.device() == Device.HOST
        && dense.precision() == Precision.F64
        && dense.doubles().length == dense.length();
  }
}
