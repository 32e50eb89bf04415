package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Exif;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.image.internal.colour.InkColours;
import org.fenchel.io.image.internal.colour.InvertedGrey;
import org.fenchel.io.image.internal.colour.LabColours;
import org.fenchel.io.image.internal.colour.PaletteColours;
import org.fenchel.io.image.internal.tiff.Stacking;
import org.fenchel.io.image.internal.tiff.TiffCompression;
import org.fenchel.io.image.internal.tiff.TiffDescription;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.jspecify.annotations.Nullable;

/** Checks one page of a TIFF or BigTIFF file, and works out what its samples mean. */
final class TiffReader {
  private static final int WHITE_IS_ZERO = 0;
  private static final int BLACK_IS_ZERO = 1;
  private static final int RGB = 2;
  private static final int PALETTE = 3;
  private static final int INKS = 5;
  static final int YCBCR = 6;
  private static final int CIE_LAB = 8;
  private static final int ICC_LAB = 9;
  private static final int MAX_BANDS = 64;

  /** About what the directory and the objects of a page take. */
  private static final int PAGE_BYTES = 1 << 10;

  private final Path file;
  private final TiffDirectory page;
  private final TiffCompression compression;
  private final long bands;
  private final int photometric;
  private final List<String> warnings = new ArrayList<>();
  private final TiffSamples samples;
  private final Exif exif;
  private final BandLayout layout;
  private final Extents extents;
  private final TiffPieces pieces;
  private final byte[] profile;
  private final @Nullable Resolution resolution;

  /** Checks a page, behind whose samples those of {@code slices − 1} more follow directly. */
  TiffReader(Path file, FileBytes bytes, TiffDirectory page, long slices) throws InputException {
    this.file = file;
    this.page = page;
    this.compression = TiffCompression.of(file, page);
    this.bands = page.integer(TiffTag.SAMPLES_PER_PIXEL, 1);
    this.photometric = (int) page.integer(TiffTag.PHOTOMETRIC, likelyPhotometric());
    this.exif = Exif.of(page);
    this.profile = page.raw(TiffTag.ICC_PROFILE);
    this.resolution = withImageJUnit(exif.resolution());
    this.layout = chooseLayout(metadata(Stacking.PLAIN));
    this.extents =
        exif.orientation().upright(page.integer(TiffTag.WIDTH, 0), page.integer(TiffTag.HEIGHT, 0));
    this.pieces = new TiffPieces(file, bytes, page, layout, photometric == YCBCR);
    pieces.check();
    if (slices > 1) {
      pieces.checkRun(slices, page.start());
    }
    // The decoder hands RGB over as stored, whereas its colours for Lab are visibly off.
    int shownAs = isLab() ? RGB : photometric;
    this.samples = new TiffSamples(file, bytes, page, layout, pieces, shownAs);
    if (isLab()) {
      warnings.add("The Lab pixels were converted to sRGB.");
    }
  }

  BandLayout layout() {
    return layout;
  }

  /** Returns the size of the upright page. */
  Extents extents() {
    return extents;
  }

  /** Returns the size and type, as words for a message. */
  String description() {
    return extents.description() + " of " + layout.description();
  }

  /** Returns the fewest bytes that one slice could be compressed to. */
  double leastBytes() {
    return pieces.leastBytes();
  }

  /** Describes a stack of which this is the first page. */
  ImageHeader header(long depth, Stacking stacking) {
    Metadata metadata = metadata(stacking);
    Metadata kept = photometric == INKS ? metadata.withoutProfile() : metadata;
    return layout.header(extents.withDepth(depth), orientation(), kept, warnings);
  }

  Orientation orientation() {
    return exif.orientation();
  }

  TiffSamples samples() {
    return samples;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Returns about the heap that the checked page keeps. */
  long heldBytes() {
    return PAGE_BYTES + pieces.heldBytes() + profile.length + 4 * page.count(TiffTag.COLOUR_MAP);
  }

  /** The same guess as the decoder's, for a file that leaves the field out. */
  private int likelyPhotometric() {
    long colours = bands - page.count(TiffTag.EXTRA_SAMPLES);
    if (compression == TiffCompression.FAX) {
      return WHITE_IS_ZERO;
    }
    if (page.count(TiffTag.COLOUR_MAP) > 0) {
      return PALETTE;
    }
    if (colours == 3) {
      return compression == TiffCompression.JPEG ? YCBCR : RGB;
    }
    return colours == 4 ? INKS : BLACK_IS_ZERO;
  }

  private boolean isConverted() {
    return photometric == YCBCR || isLab();
  }

  private boolean isLab() {
    return photometric == CIE_LAB || photometric == ICC_LAB;
  }

  private @Nullable Resolution withImageJUnit(@Nullable Resolution stated) throws InputException {
    if (stated == null || stated.unit() != Resolution.Unit.NONE) {
      return stated;
    }
    String unit = new TiffDescription(page).imageJUnit();
    return new Resolution(stated.x(), stated.y(), Resolution.Unit.NONE, unit);
  }

  private Metadata metadata(Stacking stacking) {
    return new Metadata(profile, new byte[0], resolution, stacking);
  }

  private BandLayout chooseLayout(Metadata metadata) throws InputException {
    long bits = sameInAllBands(TiffTag.BITS_PER_SAMPLE);
    SampleType type = storedType(sameInAllBands(TiffTag.SAMPLE_FORMAT), bits);
    boolean unsigned = !type.isFloat() && !type.isSignedInteger();
    boolean plain = unsigned && (bits == 8 || bits == 16);
    checkArrangement(bits);
    Colours colours;
    if (photometric == BLACK_IS_ZERO) {
      colours = new DirectColours(1);
    } else if (photometric == WHITE_IS_ZERO) {
      colours = new InvertedGrey(type.isSignedInteger());
    } else if (photometric == RGB || (photometric == YCBCR && plain)) {
      colours = new DirectColours(3);
    } else if (isLab() && plain) {
      colours = new LabColours(photometric == CIE_LAB);
    } else if (photometric == PALETTE && unsigned && bits <= 16) {
      colours = palette();
    } else if (photometric == INKS && plain && page.integer(TiffTag.INK_SET, 1) == 1) {
      colours = InkColours.of(metadata, warnings);
    } else {
      throw unsupported("photometric interpretation " + photometric + " at " + bits + " bits");
    }
    BandLayout.AlphaBand alpha = alphaBand(colours);
    return new BandLayout(type, (int) bits, (int) bands, colours, alpha);
  }

  /** Refuses the rare arrangements that the decoder cannot unpack, or would unpack wrongly. */
  private void checkArrangement(long bits) throws InputException {
    long depth = page.integer(TiffTag.DEPTH, 1);
    if (depth > 1) {
      throw new InputException(
          file,
          "the TIFF holds " + depth + " slices in one page (ImageDepth). Save one slice per page.");
    }
    boolean planar = bands > 1 && page.integer(TiffTag.PLANAR_CONFIGURATION, 1) == 2;
    boolean jpeg = compression == TiffCompression.JPEG;
    if (planar && (isConverted() || jpeg)) {
      throw unsupported("JPEG, YCbCr or Lab data in separate planes");
    }
    if ((bits < 8 && bands > 1) || ((bits % 8 != 0 || bits == 64) && bands != 1 && bands != 3)) {
      throw unsupported(bands + " channels of " + bits + " bits");
    }
    // It takes the rows of an edge tile to end where the image does.
    boolean repacked = (bits > 8 && bits % 8 != 0) || (photometric == YCBCR && !jpeg);
    long tileWidth = page.integer(TiffTag.TILE_WIDTH, 0);
    if (repacked && tileWidth > 0 && page.integer(TiffTag.WIDTH, 0) % tileWidth != 0) {
      throw unsupported("partial tiles of packed or YCbCr samples");
    }
  }

  private SampleType storedType(long format, long bits) throws InputException {
    if (format == 5 || format == 6) {
      throw new InputException(
          file, "the TIFF is complex, but an image is real. Save its magnitude or real part.");
    }
    if (format == 3 && (bits == 16 || bits == 32 || bits == 64)) {
      return bits == 64 ? SampleType.FLOAT64 : SampleType.FLOAT32;
    }
    boolean whole = bits == 8 || bits == 16 || bits == 32;
    boolean packed = bits == 1 || bits == 2 || bits == 4 || bits == 10 || bits == 12 || bits == 14;
    if (format == 2 ? whole : (format == 1 || format == 4) && (whole || packed)) {
      return SampleType.integer((int) bits, format == 2);
    }
    throw unsupported(bits + "-bit samples of format " + format);
  }

  private BandLayout.AlphaBand alphaBand(Colours colours) throws InputException {
    long extra = bands - colours.bands();
    if (extra < 0 || bands > MAX_BANDS) {
      throw unsupported(bands + " samples per pixel and photometric interpretation " + photometric);
    }
    // Where the field is missing, one more band is alpha by custom.
    long kind = extra == 0 ? 0 : page.integer(TiffTag.EXTRA_SAMPLES, 2);
    boolean alpha = kind == 1 || kind == 2;
    long unknown = alpha ? extra - 1 : extra;
    if (unknown > 0 && colours.bands() == 1) {
      throw new InputException(
          file,
          "the TIFF has "
              + bands
              + " channels that are not colour and alpha. If they are slices, save one per page.");
    }
    if (unknown > 0) {
      warnings.add("Channels that are neither colour nor alpha are left out: " + unknown + ".");
    }
    if (!alpha) {
      return BandLayout.AlphaBand.NONE;
    }
    if (isLab()) {
      throw unsupported("Lab colours and alpha");
    }
    return kind == 1 ? BandLayout.AlphaBand.PREMULTIPLIED : BandLayout.AlphaBand.STRAIGHT;
  }

  private Colours palette() throws InputException {
    long[] map = page.integers(TiffTag.COLOUR_MAP);
    int size = map.length / 3;
    if (size == 0) {
      throw new InputException(file, "the TIFF is damaged: its palette is missing.");
    }
    // The entries should have 16 bits, but some writers store 8.
    long any = 0;
    for (long entry : map) {
      any |= entry;
    }
    int[][] rgb = new int[3][size];
    for (int i = 0; i < 3 * size; i++) {
      rgb[i / size][i % size] = (int) (any > 0xff ? map[i] >> 8 : map[i]) & 0xff;
    }
    return new PaletteColours(file, rgb[0], rgb[1], rgb[2], new int[0]);
  }

  private long sameInAllBands(int tag) throws InputException {
    long first = page.integer(tag, 1);
    for (long value : page.integers(tag)) {
      if (value != first) {
        throw unsupported("channels of different types");
      }
    }
    return first;
  }

  private InputException unsupported(String feature) {
    return new InputException(
        file, "a TIFF with " + feature + " cannot be read. Save it as plain grey or RGB.");
  }
}
