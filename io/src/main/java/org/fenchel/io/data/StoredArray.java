package org.fenchel.io.data;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyReader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;

/** The rows of a {@code .npy} or IDX array, one at a time. All axes after the first are joined. */
final class StoredArray implements Closeable {
  private final Path file;
  private final InputStream in;
  private final NpyReader reader;
  private final boolean idx;
  private final List<Long> shape;
  private final int width;
  private double[] byColumns = new double[0];
  private int[] columnStarts = new int[0];
  private long rowsRead;

  private StoredArray(Path file, InputStream in, NpyReader reader, boolean idx) throws IOException {
    this.file = file;
    this.in = in;
    this.reader = reader;
    this.idx = idx;
    NpyHeader header = reader.header();
    shape = header.shape();
    if (header.type().kind() == NpyType.Kind.COMPLEX) {
      throw new InputException(file, "the numbers are complex. Save real ones.");
    }
    if (shape.isEmpty() || header.dataBytes() == 0) {
      throw new InputException(file, "an array of shape " + shapeText() + " has no points.");
    }
    long numbers = header.dataBytes() / header.type().bytes();
    width = checkRoom(numbers / rows());
    if (header.fortranOrder() && shape.size() > 1) {
      byColumns = new double[checkRoom(numbers)];
      reader.read(byColumns, 0, byColumns.length);
      columnStarts = columnStarts();
    }
  }

  static boolean matches(byte[] head) {
    return NpyHeader.matches(head)
        || (head.length >= 4 && head[0] == 0 && head[1] == 0 && idxType(head[2]) != null);
  }

  /** Takes over a stream that {@link #matches}. */
  static StoredArray open(Path file, PushbackInputStream in, long capacity) throws IOException {
    NpyType type = idxType(Formats.peek(in, 4)[2]);
    if (type == null) {
      return new StoredArray(file, in, NpyReader.open(file, in, capacity), false);
    }
    int rank = in.readNBytes(4)[3] & 0xff;
    ByteBuffer extents = ByteBuffer.wrap(in.readNBytes(4 * rank));
    if (extents.remaining() < 4 * rank) {
      throw new InputException(file, "the file is cut off inside its IDX header.");
    }
    List<Long> shape = new ArrayList<>();
    while (extents.hasRemaining()) {
      shape.add(Integer.toUnsignedLong(extents.getInt()));
    }
    NpyHeader header = new NpyHeader(type, false, shape, 4 + 4 * rank);
    return new StoredArray(file, in, NpyReader.after(header, file, in, capacity), true);
  }

  private static @Nullable NpyType idxType(byte code) {
    return switch (code) {
      case 0x08 -> new NpyType(NpyType.Kind.UNSIGNED, 1, ByteOrder.BIG_ENDIAN);
      case 0x09 -> new NpyType(NpyType.Kind.SIGNED, 1, ByteOrder.BIG_ENDIAN);
      case 0x0b -> new NpyType(NpyType.Kind.SIGNED, 2, ByteOrder.BIG_ENDIAN);
      case 0x0c -> new NpyType(NpyType.Kind.SIGNED, 4, ByteOrder.BIG_ENDIAN);
      case 0x0d -> new NpyType(NpyType.Kind.FLOAT, 4, ByteOrder.BIG_ENDIAN);
      case 0x0e -> new NpyType(NpyType.Kind.FLOAT, 8, ByteOrder.BIG_ENDIAN);
      default -> null;
    };
  }

  /** Refuses to hold so many numbers at once, if that cannot be done. */
  int checkRoom(long numbers) throws InputException {
    String array = "an array of shape " + shapeText();
    if (numbers > Shape.MAX_SIZE) {
      throw new InputException(
          file, array + " is above the limit of " + Shape.MAX_SIZE + " numbers.");
    }
    long bytes = numbers * precision().bytes();
    if (bytes > Heap.size()) {
      throw new InputException(file, array + " needs " + Heap.shortfall((double) bytes));
    }
    return (int) numbers;
  }

  /** In Fortran order the first axis varies fastest, so each feature is one run. */
  private int[] columnStarts() {
    int[] starts = new int[width];
    for (int column = 0; column < width; column++) {
      int rest = column;
      for (int axis = shape.size() - 1; axis >= 1; axis--) {
        int extent = shape.get(axis).intValue();
        starts[column] = starts[column] * extent + rest % extent;
        rest /= extent;
      }
      starts[column] *= (int) rows();
    }
    return starts;
  }

  long rows() {
    return shape.get(0);
  }

  int width() {
    return width;
  }

  int rank() {
    return shape.size();
  }

  String shapeText() {
    return reader.header().shapeText();
  }

  boolean isIdx() {
    return idx;
  }

  boolean holdsPixels() {
    return idx && reader.header().type().kind() == NpyType.Kind.UNSIGNED;
  }

  /** Returns a precision that holds the stored numbers without loss. */
  Precision precision() {
    NpyType type = reader.header().type();
    return type.kind() == NpyType.Kind.FLOAT && type.bytes() <= 4 ? Precision.F32 : Precision.F64;
  }

  /** Reads the next row. After the last one, it checks that the file ends. */
  void read(double[] row) throws IOException {
    if (columnStarts.length == 0) {
      reader.read(row, 0, width);
    }
    for (int column = 0; column < columnStarts.length; column++) {
      row[column] = byColumns[columnStarts[column] + (int) rowsRead];
    }
    if (++rowsRead == rows()) {
      reader.finish();
    }
  }

  /** Returns a number of the latest row, which must be finite. */
  double finite(double[] row, int column) throws InputException {
    if (!Double.isFinite(row[column])) {
      throw new InputException(
          file,
          "row "
              + rowsRead
              + ", column "
              + (column + 1)
              + " is "
              + row[column]
              + ", not a finite number. Both count from 1.");
    }
    return row[column];
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
