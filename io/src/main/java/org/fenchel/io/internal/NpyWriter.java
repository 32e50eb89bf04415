package org.fenchel.io.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.fenchel.kernel.Precision;

/** Streams an array of any rank as {@code .npy} version 1: little-endian, last axis fastest. */
public final class NpyWriter {
  private static final int BUFFER = 1 << 16;
  private static final int ALIGNMENT = 64;
  private static final int PREAMBLE = NpyHeader.MAGIC.length + 4;

  private final OutputStream out;
  private final Precision precision;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).order(ByteOrder.LITTLE_ENDIAN);

  private NpyWriter(OutputStream out, Precision precision) {
    this.out = out;
    this.precision = precision;
  }

  /** Writes the header. The caller then writes as many numbers as the shape holds. */
  public static NpyWriter start(OutputStream out, Precision precision, List<Long> shape)
      throws IOException {
    return start(out, "f" + precision.bytes(), precision, shape);
  }

  /** As {@link #start}, for elements that are each a real and then an imaginary part. */
  public static NpyWriter startComplex(OutputStream out, Precision precision, List<Long> shape)
      throws IOException {
    return start(out, "c" + 2 * precision.bytes(), precision, shape);
  }

  /** Returns the length of the header that {@link #start} writes. */
  public static int headerBytes(Precision precision, List<Long> shape) {
    return PREAMBLE + text("f" + precision.bytes(), shape).length();
  }

  private static String text(String type, List<Long> shape) {
    String text =
        "{'descr': '<"
            + type
            + "', 'fortran_order': False, 'shape': "
            + NpyHeader.tuple(shape)
            + ", }";
    return text + " ".repeat(Math.floorMod(-(PREAMBLE + text.length() + 1), ALIGNMENT)) + "\n";
  }

  private static NpyWriter start(
      OutputStream out, String type, Precision precision, List<Long> shape) throws IOException {
    String text = text(type, shape);
    out.write(NpyHeader.MAGIC);
    out.write(new byte[] {1, 0, (byte) text.length(), (byte) (text.length() >> 8)});
    out.write(text.getBytes(StandardCharsets.US_ASCII));
    return new NpyWriter(out, precision);
  }

  /** Appends numbers, rounded to the array's precision. */
  public void write(double[] values, int offset, int count) throws IOException {
    int done = 0;
    while (done < count) {
      int numbers = Math.min(count - done, BUFFER / precision.bytes());
      if (precision == Precision.F64) {
        buffer.asDoubleBuffer().put(values, offset + done, numbers);
      } else {
        for (int i = 0; i < numbers; i++) {
          buffer.putFloat(4 * i, (float) values[offset + done + i]);
        }
      }
      out.write(buffer.array(), 0, numbers * precision.bytes());
      done += numbers;
    }
  }
}
