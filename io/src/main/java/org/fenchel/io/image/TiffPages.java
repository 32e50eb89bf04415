package org.fenchel.io.image;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.fenchel.io.InputException;

/** Finds the one picture in a TIFF file, and refuses each of the ways in which it can hold more. */
final class TiffPages {
  private TiffPages() {}

  static TiffDirectory only(Path file, ByteBuffer bytes) throws InputException {
    TiffDirectory first = TiffDirectory.first(file, bytes);
    TiffDirectory chosen = first;
    Set<Integer> seen = new HashSet<>();
    long full = 0;
    for (TiffDirectory page = first; page != null; page = page.next()) {
      if (!seen.add(page.start())) {
        throw new InputException(
            file, "the TIFF is damaged: its pages form a loop at byte " + page.start() + ".");
      }
      if (!isThumbnail(page)) {
        chosen = page;
        full++;
      }
    }
    if (full == 0 && (seen.size() > 1 || first.count(TiffTag.SUB_DIRECTORIES) > 0)) {
      throw new InputException(
          file, "the TIFF's pages are only previews, as in a raw camera file. Export the picture.");
    }
    long slices = Math.max(full, slicesBehind(chosen));
    if (slices > 1) {
      throw volume(file, "holds " + slices + " pages or slices");
    }
    // This is how tifffile marks a stack that it stored behind a single directory.
    if (chosen.text(TiffTag.DESCRIPTION).contains("\"truncated\": true")) {
      throw volume(file, "holds a stack of slices");
    }
    return chosen;
  }

  /** Returns a setting from the description that ImageJ writes, or an empty text. */
  static String imageJSetting(TiffDirectory page, String key) throws InputException {
    String description = page.text(TiffTag.DESCRIPTION).replace('\0', '\n') + "\n";
    int at = description.indexOf("\n" + key + "=");
    if (!description.startsWith("ImageJ=") || at < 0) {
      return "";
    }
    return description.substring(at + key.length() + 2, description.indexOf('\n', at + 1)).strip();
  }

  static InputException volume(Path file, String finding) {
    return new InputException(
        file, "the TIFF " + finding + ". Volumes are not supported: save one slice per file.");
  }

  private static boolean isThumbnail(TiffDirectory page) throws InputException {
    return (page.integer(TiffTag.NEW_SUBFILE_TYPE, 0) & 1) != 0
        || page.integer(TiffTag.SUBFILE_TYPE, 1) == 2;
  }

  /** ImageJ, MetaMorph and SGI can each put many slices behind one directory. */
  private static long slicesBehind(TiffDirectory page) throws InputException {
    long slices = Math.max(page.integer(TiffTag.DEPTH, 1), page.count(TiffTag.METAMORPH_PLANES));
    String images = imageJSetting(page, "images");
    try {
      return images.isEmpty() ? slices : Math.max(slices, Long.parseLong(images));
    } catch (NumberFormatException e) {
      return slices;
    }
  }
}
