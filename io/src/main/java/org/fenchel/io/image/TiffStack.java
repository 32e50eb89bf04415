package org.fenchel.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.tiff.Stacking;
import org.fenchel.io.image.internal.tiff.TiffDescription;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffPages;
import org.fenchel.io.image.internal.tiff.TiffTag;

/**
 * Reads all pages of a TIFF file as one image or stack. Every page is checked before the planes are
 * allocated, and only one is unpacked at a time.
 */
final class TiffStack {
  /** One directory, and the number of slices that are stored behind it. */
  private record PageRange(int number, TiffReader reader, long slices) {}

  private final Path file;
  private final boolean paged;

  /** The only way to the file's bytes, so a single page lets go of them before it gets planes. */
  private final Deque<PageRange> unread = new ArrayDeque<>();

  private final Set<String> warnings = new LinkedHashSet<>();
  private Stacking stacking = Stacking.PLAIN;
  private int depth;
  private int sliceInRun;

  private TiffStack(Path file, boolean paged) {
    this.file = file;
    this.paged = paged;
  }

  /** Checks a whole file, whose bytes are overwritten when it is decoded. */
  static TiffStack open(Path file, byte[] bytes) throws InputException {
    List<TiffPages.Page> pages = TiffPages.withoutThumbnails(file, ByteBuffer.wrap(bytes));
    TiffStack stack = new TiffStack(file, pages.size() > 1);
    for (TiffPages.Page page : pages) {
      stack.add(page, bytes);
    }
    stack.checkWhole(new TiffDescription(pages.get(0).directory()), bytes.length);
    return stack;
  }

  Image toImage(NanPolicy holes) throws IOException {
    StoredImage first = next();
    Planes planes = first.allocate(depth, holes);
    first.fill(planes, 0);
    for (int slice = 1; slice < depth; slice++) {
      StoredImage page = next();
      page.fill(planes, slice);
      warnings.addAll(page.warnings());
    }
    return first.toImage(planes, warnings);
  }

  private void add(TiffPages.Page page, byte[] bytes) throws InputException {
    PageRange run;
    try {
      long slices = slicesBehind(page.directory());
      run =
          new PageRange(
              page.number(), new TiffReader(file, bytes, page.directory(), slices), slices);
    } catch (InputException e) {
      throw onPage(page.number(), e);
    }
    unread.add(run);
    PageRange first = unread.getFirst();
    if (!run.reader().description().equals(first.reader().description())) {
      throw new InputException(
          file,
          "page "
              + run.number()
              + " has "
              + run.reader().description()
              + ", but page "
              + first.number()
              + " has "
              + first.reader().description()
              + ". The slices of a stack must be alike: save these pages to separate files.");
    }
  }

  /** ImageJ, MetaMorph and tifffile can each put many slices behind one directory. */
  private long slicesBehind(TiffDirectory page) throws InputException {
    TiffDescription description = new TiffDescription(page);
    long wholeFile = Math.max(description.imageJImages(), page.count(TiffTag.METAMORPH_PLANES));
    return Math.max(description.truncatedSlices(), paged ? 1 : wholeFile);
  }

  private void checkWhole(TiffDescription description, int fileBytes) throws InputException {
    long slices = 0;
    double leastBytes = 0;
    for (PageRange run : unread) {
      slices += run.slices();
      leastBytes += (double) run.slices() * run.reader().leastBytes();
    }
    if (description.imageJImages() > slices) {
      throw new InputException(
          file,
          "the TIFF's description names "
              + description.imageJImages()
              + " slices, but it has only "
              + slices
              + " pages. It may not have been written to its end.");
    }
    TiffReader first = unread.getFirst().reader();
    Extents size = first.extents().withDepth(slices);
    if (leastBytes > fileBytes) {
      throw ImageLimits.moreThanTheFileHolds(file, size);
    }
    if (slices > 1) {
      // The file stays in memory until its last page is unpacked.
      double pixels = (double) slices * (double) size.height() * (double) size.width();
      BandLayout layout = first.layout();
      int planeBytes = layout.planes() * layout.sampleType().precision().bytes();
      ImageLimits.checkSize(file, size, 1, planeBytes + fileBytes / pixels);
    }
    depth = (int) slices;
    stacking = description.stacking(slices);
    String warning = description.hyperstackWarning(slices);
    if (warning != null) {
      warnings.add(warning);
    }
  }

  private StoredImage next() throws IOException {
    PageRange run = unread.getFirst();
    int slice = sliceInRun++;
    if (sliceInRun == run.slices()) {
      unread.removeFirst();
      sliceInRun = 0;
    }
    try {
      return run.reader().decode(slice, stacking);
    } catch (InputException e) {
      throw onPage(run.number(), e);
    }
  }

  private InputException onPage(int number, InputException fault) {
    if (!paged) {
      return fault;
    }
    String cause = String.valueOf(fault.getMessage()).substring((file + ": ").length());
    InputException placed = new InputException(file, "page " + number + ": " + cause);
    placed.initCause(fault);
    return placed;
  }
}
