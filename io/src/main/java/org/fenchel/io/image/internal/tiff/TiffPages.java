package org.fenchel.io.image.internal.tiff;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.FileBytes;

/** Finds the pages of a TIFF file that are pictures in their own right. */
public final class TiffPages {
  /** A directory and its place in the file, counted from 1 and with thumbnails. */
  public record Page(int number, TiffDirectory directory) {}

  private TiffPages() {}

  /** Returns at least one page, and no thumbnail unless that is all the file has. */
  public static List<Page> withoutThumbnails(Path file, FileBytes bytes) throws InputException {
    TiffDirectory first = TiffDirectory.first(file, bytes);
    Set<Long> seen = new HashSet<>();
    List<Page> full = new ArrayList<>();
    for (TiffDirectory page = first; page != null; page = page.next()) {
      if (!seen.add(page.start())) {
        throw new InputException(
            file, "the TIFF is damaged: its pages form a loop at byte " + page.start() + ".");
      }
      if (!isThumbnail(page)) {
        full.add(new Page(seen.size(), page));
      }
    }
    if (full.isEmpty() && (seen.size() > 1 || first.count(TiffTag.SUB_DIRECTORIES) > 0)) {
      throw new InputException(
          file, "the TIFF's pages are only previews, as in a raw camera file. Export the picture.");
    }
    return full.isEmpty() ? List.of(new Page(1, first)) : full;
  }

  private static boolean isThumbnail(TiffDirectory page) throws InputException {
    return (page.integer(TiffTag.NEW_SUBFILE_TYPE, 0) & 1) != 0
        || page.integer(TiffTag.SUBFILE_TYPE, 1) == 2;
  }
}
