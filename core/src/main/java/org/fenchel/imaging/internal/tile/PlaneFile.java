package org.fenchel.imaging.internal.tile;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.DiskSpace;

/**
 * Planes of an image's size in a scratch file, which is gone once it is closed. They begin as
 * zeros.
 */
final class PlaneFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 18;

  private final Region whole;
  private final Precision precision;
  private final Path path;

  // Unlike a channel, it survives the interrupt that cancels a solve.
  private final RandomAccessFile file;

  private final ByteBuffer buffer =
      ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.nativeOrder());

  private interface Transfer {
    void move(Dense block, int start, int count) throws IOException;
  }

  /** Creates the file, or says that the disk is too full for it. */
  PlaneFile(Path folder, Region whole, int planes, Precision precision) throws IOException {
    long bytes = bytes(whole, planes, precision);
    DiskSpace.require(folder, bytes);
    this.whole = whole;
    this.precision = precision;
    this.path = Files.createTempFile(folder, ".fenchel-tiles-", ".tmp");
    this.file = new RandomAccessFile(path.toFile(), "rw");
    // Where an open file can lose its name, not even a crash leaves it behind.
    if (!path.toFile().delete()) {
      path.toFile().deleteOnExit();
    }
    file.setLength(bytes);
  }

  static long bytes(Region whole, int planes, Precision precision) {
    return whole.size() * planes * precision.bytes();
  }

  Precision precision() {
    return precision;
  }

  /** Reads a region of some consecutive planes into the blocks of a host tensor. */
  void read(int firstPlane, Region region, Tensor into) throws IOException {
    forEachRun(
        firstPlane,
        region,
        region,
        into,
        (block, start, count) -> {
          file.readFully(buffer.array(), 0, count * precision.bytes());
          if (precision == Precision.F32) {
            buffer.asFloatBuffer().get(block.floats(), block.offset() + start, count);
          } else {
            buffer.asDoubleBuffer().get(block.doubles(), block.offset() + start, count);
          }
        });
  }

  /** Writes part of a host tensor that holds a window. */
  void write(int firstPlane, Region part, Region window, Tensor from) throws IOException {
    forEachRun(
        firstPlane,
        part,
        window,
        from,
        (block, start, count) -> {
          if (precision == Precision.F32) {
            buffer.asFloatBuffer().put(block.floats(), block.offset() + start, count);
          } else {
            buffer.asDoubleBuffer().put(block.doubles(), block.offset() + start, count);
          }
          file.write(buffer.array(), 0, count * precision.bytes());
        });
  }

  /** Whole rows follow each other both in the file and in the window, and are moved as one run. */
  private void forEachRun(
      int firstPlane, Region part, Region window, Tensor array, Transfer transfer)
      throws IOException {
    int rows = part.width() == whole.width() ? part.height() : 1;
    int length = rows * part.width();
    int most = BUFFER_BYTES / precision.bytes();
    for (int plane = 0; plane < array.blocks().size(); plane++) {
      Dense block = Dense.blocksOf(array).get(plane);
      for (int slice = part.slice(); slice < Regions.end(part, 0); slice++) {
        for (int row = part.row(); row < Regions.end(part, 1); row += rows) {
          long place =
              (firstPlane + plane) * whole.size() + Regions.index(whole, slice, row, part.column());
          int start = (int) Regions.index(window, slice, row, part.column());
          file.seek(place * precision.bytes());
          for (int done = 0; done < length; done += most) {
            transfer.move(block, start + done, Math.min(most, length - done));
          }
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    Files.deleteIfExists(path);
  }
}
