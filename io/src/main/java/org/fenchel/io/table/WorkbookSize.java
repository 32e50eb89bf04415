package org.fenchel.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.ReadLimits;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;

/** Refuses a zip bomb before the library for workbooks, which trusts what it unpacks, sees it. */
final class WorkbookSize {
  private WorkbookSize() {}

  /** Returns the packed bytes of a workbook, none of whose parts expands beyond the limit. */
  static byte[] checked(Path file, InputStream in) throws IOException {
    int most = (int) Math.min(Shape.MAX_SIZE, Heap.size() / 4);
    byte[] packed = in.readNBytes(most);
    if (in.read() >= 0) {
      throw new InputException(
          file, "the workbook is larger than " + (most >> 20) + " MiB. Save it as CSV.");
    }
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(packed)).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      double stated = 0;
      for (ZipArchiveEntry part : parts) {
        stated += (double) part.getSize();
      }
      if (stated
          > Math.max(ReadLimits.ALLOWANCE, (double) ReadLimits.MOST_EXPANSION * packed.length)) {
        throw new InputException(
            file,
            "the workbook unpacks to more than "
                + ReadLimits.MOST_EXPANSION
                + " times its size. Save it as CSV.");
      }
      for (ZipArchiveEntry part : parts) {
        verify(zip, part);
      }
    }
    return packed;
  }

  /** The stated sizes may be lies. */
  private static void verify(ZipFile zip, ZipArchiveEntry part) throws IOException {
    try (InputStream content = zip.getInputStream(part)) {
      content.skipNBytes(part.getSize());
      if (content.read() >= 0) {
        throw new IOException(part.getName() + " is larger than it says.");
      }
    }
  }
}
