package org.fenchel.io.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.tiff.TiffDescription;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffPages;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.fenchel.io.image.internal.tiff.TiffUnpacker;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;

/**
 * Reads regions of the pages of a TIFF or BigTIFF file, which are one image or the slices of a
 * stack. Every directory is checked when the file is opened.
 */
final class TiffStack implements StoredImage {
  /** One directory, and the number of slices that are stored behind it. */
  private record PageRange(int number, TiffReader reader, long slices) {}

  private final Path file;
  private final FileBytes bytes;
  private final boolean paged;

  /** The directories, by the number of their first slice. */
  private final NavigableMap<Long, PageRange> runs = new TreeMap<>();

  private final Set<String> warnings = new LinkedHashSet<>();
  private final SampleRuns samples = new SampleRuns();
  private final ImageHeader header;
  private final TiffCache cache;
  private @Nullable TiffUnpacker unpacker;
  private long slices;
  private long pageBytes;
  private long workingBytes;

  private TiffStack(Path file, FileBytes bytes) throws InputException {
    this.file = file;
    this.bytes = bytes;
    List<TiffPages.Page> pages = TiffPages.withoutThumbnails(file, bytes);
    this.paged = pages.size() > 1;
    for (TiffPages.Page page : pages) {
      add(page);
    }
    TiffDescription description = new TiffDescription(pages.get(0).directory());
    checkWhole(description);
    this.header = first().reader().header(slices, description.stacking(slices));
    long largest = 0;
    long pieces = 0;
    for (PageRange run : runs.values()) {
      TiffSamples page = run.reader().samples();
      warnings.addAll(run.reader().warnings());
      largest = Math.max(largest, page.unpackedBytes());
      pieces += page.unpackedBytes() == 0 ? 0 : run.slices() * page.pieces().perPlane();
      long buffers = SampleRuns.heldBytes(run.reader().layout().bands());
      workingBytes = Math.max(workingBytes, buffers + page.workingBytes());
    }
    this.cache = new TiffCache(largest, pieces);
    String warning = description.hyperstackWarning(slices);
    if (warning != null) {
      warnings.add(warning);
    }
  }

  /** Checks every page, and takes over the bytes. */
  static StoredImage open(Path file, FileBytes bytes) throws IOException {
    try {
      return new TiffStack(file, bytes);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  @Override
  public ImageHeader header() {
    return header;
  }

  @Override
  public void fill(Planes planes) throws IOException {
    Region region = planes.region();
    boolean whole = region.contains(header.extents().region());
    for (int slice = region.slice(); slice < region.slice() + region.depth(); slice++) {
      Map.Entry<Long, PageRange> entry = Objects.requireNonNull(runs.floorEntry((long) slice));
      PageRange run = entry.getValue();
      int inRun = (int) (slice - entry.getKey());
      TiffSamples page = run.reader().samples();
      TiffPieces pieces = page.pieces();
      Region wanted = planes.startSlice(slice, run.reader().orientation());
      int lastRow = (wanted.row() + wanted.height() - 1) / pieces.height();
      int lastColumn = (wanted.column() + wanted.width() - 1) / pieces.width();
      for (int row = wanted.row() / pieces.height(); row <= lastRow; row++) {
        for (int column = wanted.column() / pieces.width(); column <= lastColumn; column++) {
          int piece = row * pieces.across() + column;
          TiffCache.Piece unpacked =
              page.unpackedBytes() == 0 ? null : unpacked(run, slice, inRun, piece, whole);
          page.put(piece, inRun, unpacked, wanted, samples, planes);
        }
      }
    }
  }

  @Override
  public long heldBytes() {
    return bytes.heldBytes()
        + pageBytes
        + workingBytes
        + cache.heldBytes()
        + TiffUnpacker.HELD_BYTES;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() throws IOException {
    if (unpacker != null) {
      unpacker.close();
    }
    bytes.close();
  }

  private TiffCache.Piece unpacked(PageRange run, int slice, int inRun, int piece, boolean whole)
      throws IOException {
    TiffCache.Piece unpacked = cache.find(slice, piece);
    if (unpacked == null) {
      if (unpacker == null) {
        unpacker = new TiffUnpacker(bytes);
      }
      unpacked = cache.spare(!whole);
      try {
        run.reader().samples().unpack(piece, inRun, unpacker, unpacked, warnings);
      } catch (InputException e) {
        throw onPage(run.number(), e);
      }
      cache.keep(slice, piece, unpacked);
    }
    return unpacked;
  }

  private PageRange first() {
    return Objects.requireNonNull(runs.get(0L));
  }

  private void add(TiffPages.Page page) throws InputException {
    PageRange run;
    try {
      long behind = slicesBehind(page.directory());
      run =
          new PageRange(
              page.number(), new TiffReader(file, bytes, page.directory(), behind), behind);
    } catch (InputException e) {
      throw onPage(page.number(), e);
    }
    runs.put(slices, run);
    slices += run.slices();
    pageBytes += run.reader().heldBytes();
    if (pageBytes > Heap.size() / 2) {
      throw new InputException(
          file,
          "the TIFF's directories take more than half of the heap. " + Heap.unknownShortfall());
    }
    PageRange first = first();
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

  private void checkWhole(TiffDescription description) throws InputException {
    double leastBytes = 0;
    for (PageRange run : runs.values()) {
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
    Extents size = first().reader().extents().withDepth(slices);
    if (leastBytes > (double) bytes.length()) {
      throw ImageLimits.moreThanTheFileHolds(file, size);
    }
    ImageLimits.checkSides(file, size);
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
